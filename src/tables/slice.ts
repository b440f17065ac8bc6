import type { TableHandle } from './handle.ts';
import { TableWriter } from './table-writer.ts';
import { openTable, type TableContext, type TableValue } from './table.ts';

/** Up to `count` rows after the first `skip`. It reads no further than it must. */
export async function sliceTable(
  table: TableValue,
  skip: number,
  count: number,
  context: TableContext,
): Promise<TableHandle> {
  const { columns, batches } = openTable(table, context);
  const writer = new TableWriter(context.blobs);
  let passed = 0;
  for await (const batch of batches) {
    await writer.add(batch.slice(Math.max(skip - passed, 0), skip + count - passed));
    passed += batch.length;
    if (passed >= skip + count) break;
  }
  return writer.finish(columns);
}
