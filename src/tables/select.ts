import { selectedColumns, type Selection } from './columns.ts';
import { fieldReader, noSuchColumn, requireColumns, requireDistinct } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { mapBatches } from './map-batches.ts';
import { columnsOf, type TableContext, type TableValue } from './table.ts';

/** Keeps, drops, orders and renames columns. Every list names them as the given table does. */
export async function selectColumns(
  table: TableValue,
  selection: Selection,
  context: TableContext,
): Promise<TableHandle> {
  const given = columnsOf(table);
  const chosen = selectedColumns(given, selection);
  const readers = chosen.map(({ field }) => fieldReader(given, field));
  requireColumns(given, selection.drop);
  const renamed = new Set<string>();
  for (const { field = '' } of given.length > 0 ? selection.rename : []) {
    if (renamed.has(field)) throw new Error(`The column "${field}" is renamed twice. Remove one.`);
    renamed.add(field);
    if (chosen.some((each) => each.field === field)) continue;
    throw given.includes(field)
      ? new Error(`The column "${field}" is renamed but not kept. Keep it, or do not rename it.`)
      : noSuchColumn(given, field);
  }
  if (chosen.length === 0 && given.length > 0) {
    throw new Error('Every column is dropped. Keep at least one.');
  }
  const names = requireDistinct(
    chosen.map(({ as }) => as),
    'Drop one, or give it another name.',
  );
  return mapBatches(table, names, context, (batch) =>
    batch.map((row) => readers.map((read) => read(row))),
  );
}
