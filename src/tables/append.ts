import { requireDistinct } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { TableWriter } from './table-writer.ts';
import {
  columnsOf,
  openTable,
  quietly,
  rowCountOf,
  type TableContext,
  type TableValue,
} from './table.ts';
import { quoted, WARNING } from './wording.ts';

interface Source {
  /** A last column that says which table a row came from. */
  sourceColumn?: string;
  /** What it says for each table. Without one, the table's number from 1. */
  labels?: string[];
}

/** One table after another. Columns are matched by name, and one that a table lacks is empty there. */
export async function appendTables(
  tables: TableValue[],
  context: TableContext,
  { sourceColumn, labels = [] }: Source = {},
): Promise<TableHandle> {
  const given = tables.map(columnsOf);
  const all = [...new Set(given.flat())];
  const names = sourceColumn ? [...all, sourceColumn] : all;
  requireDistinct(names, 'Give the source column another name.');
  const areTogether = (alike: string[]) =>
    given.some((columns) => alike.every((name) => columns.includes(name)));
  for (const alike of lookAlikes(all).filter((names) => !areTogether(names))) {
    context.log(`${WARNING}Kept apart, since their names differ: ${alike.map(quoted).join(', ')}.`);
  }
  const total = tables.reduce((sum, table) => sum + rowCountOf(table), 0);
  const writer = new TableWriter(context.blobs);
  let done = 0;
  for (const [at, table] of tables.entries()) {
    const { columns, batches } = openTable(table, quietly(context));
    const places = all.map((column) => columns.indexOf(column));
    for await (const batch of batches) {
      const rows = batch.map((row) => places.map((place) => row[place] ?? null));
      if (sourceColumn) for (const row of rows) row.push(labels[at] || at + 1);
      await writer.add(rows);
      context.progress({ done: (done += rows.length), total, unit: 'rows' });
    }
  }
  return writer.finish(names);
}

/** Names that differ only in case or spaces, which were most likely meant as one column. */
function lookAlikes(columns: string[]): string[][] {
  const byShape = new Map<string, string[]>();
  for (const name of columns) {
    const shape = name.toLowerCase().replace(/[\s_-]/g, '');
    byShape.set(shape, [...(byShape.get(shape) ?? []), name]);
  }
  return [...byShape.values()].filter((names) => names.length > 1);
}
