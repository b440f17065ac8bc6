import type { Row } from './batches.ts';
import type { TableHandle } from './handle.ts';
import { TableWriter } from './table-writer.ts';
import { openTable, type TableContext, type TableValue } from './table.ts';

/** Stores what `change` makes of each batch. It is told the number of the batch's first row. */
export async function mapBatches(
  table: TableValue,
  columns: string[],
  context: TableContext,
  change: (batch: Row[], first: number) => Iterable<Row> | Promise<Row[]>,
): Promise<TableHandle> {
  const writer = new TableWriter(context.blobs);
  let first = 1;
  for await (const batch of openTable(table, context).batches) {
    await writer.add(await change(batch, first));
    first += batch.length;
  }
  return writer.finish(columns);
}
