import { unpivotedColumns } from './columns.ts';
import { isEmpty } from './compare.ts';
import { fieldReader, requireDistinct } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { mapBatches } from './map-batches.ts';
import { columnsOf, type TableContext, type TableValue } from './table.ts';

interface Options {
  keep: string[];
  columns: string[];
  nameAs: string;
  valueAs: string;
  skipEmpty?: boolean;
}

/** A row for each cell of some columns, with that column's name and the cells that are kept. */
export async function unpivotTable(
  table: TableValue,
  { keep, columns, nameAs, valueAs, skipEmpty }: Options,
  context: TableContext,
): Promise<TableHandle> {
  const given = columnsOf(table);
  const { kept, turned } = unpivotedColumns(given, keep, columns);
  const keptReaders = kept.map((field) => fieldReader(given, field));
  const turnedReaders = turned.map((name) => ({ name, read: fieldReader(given, name) }));
  if (turned.length === 0 && given.length > 0) {
    throw new Error('Every column is kept, so none is left to turn into rows. Keep fewer.');
  }
  const names = requireDistinct([...kept, nameAs, valueAs], 'Give the new column another name.');
  return mapBatches(table, names, context, function* (batch) {
    for (const row of batch) {
      context.signal.throwIfAborted();
      const cells = keptReaders.map((read) => read(row));
      for (const { name, read } of turnedReaders) {
        const value = read(row);
        if (!skipEmpty || !isEmpty(value)) yield [...cells, name, value];
      }
    }
  });
}
