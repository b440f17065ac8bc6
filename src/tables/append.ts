import type { TableHandle } from './handle.ts';
import { TableWriter } from './table-writer.ts';
import { openTable, type TableContext, type TableValue } from './table.ts';

/** One table after another. Columns are matched by name, and one that a table lacks is empty there. */
export async function appendTables(
  tables: TableValue[],
  context: TableContext,
): Promise<TableHandle> {
  const opened = tables.map((table) => openTable(table, context));
  const all = [...new Set(opened.flatMap(({ columns }) => columns))];
  const writer = new TableWriter(context.blobs);
  for (const { columns, batches } of opened) {
    const places = all.map((column) => columns.indexOf(column));
    for await (const batch of batches) {
      await writer.add(batch.map((row) => places.map((place) => row[place] ?? null)));
    }
  }
  return writer.finish(all);
}
