import { expect, test, vi } from 'vitest';
import { readRows } from './batches.ts';
import { LIMITS } from './limits.ts';
import { TableWriter } from './table-writer.ts';
import { listRows } from './table.ts';
import { numbered, store, tableContext } from './testing/tables.ts';

test('a window of rows loads only the batches that hold it', async () => {
  const context = tableContext();
  const table = await store(numbered(20_000), context);
  const { batches } = await context.blobs.json(table.blob);
  const border = batches[0].rowCount;
  const get = vi.spyOn(context.chunks, 'get');

  const rows = await readRows(context.blobs, table, border - 1, 2);

  expect(rows.map(([id]) => id)).toEqual([border - 1, border]);
  expect(get.mock.calls.flat()).toEqual([table.blob, batches[0].blob, batches[1].blob]);
  expect(await readRows(context.blobs, table, 19_999, 50)).toHaveLength(1);
  expect(await readRows(context.blobs, table, 20_000, 50)).toEqual([]);
});

test('equal rows give equal handles, in whatever portions they arrive', async () => {
  const context = tableContext();
  const writer = new TableWriter(context.blobs);
  for (const { id, note } of numbered(20_000)) await writer.add([[id, note]]);
  expect(await writer.finish(['id', 'note'])).toEqual(await store(numbered(20_000), context));
});

test('a table is stored in the bytes of version 1', async () => {
  const context = tableContext();
  const table = await store([{ a: 1, b: 'é' }, { a: null }], context);
  const batch = await context.blobs.put(new TextEncoder().encode('[[1,"é"],[null,null]]'));
  expect(new TextDecoder().decode(await context.blobs.bytes(table.blob))).toBe(
    `{"version":1,"batches":[{"blob":"${batch.id}","rowCount":2}]}`,
  );
});

test('a table from a newer version is refused', async () => {
  const { blobs } = tableContext();
  const { id } = await blobs.putJson({ version: 2 });
  const table = { kind: 'table', columns: [], rowCount: 0, blob: id };
  await expect(readRows(blobs, table, 0, 1)).rejects.toThrow('stored by a newer Millrace');
});

test('a batch that cannot be stored fails the table', async () => {
  const context = tableContext();
  vi.spyOn(context.chunks, 'put').mockRejectedValueOnce(new Error('The disk is full.'));
  await expect(store(numbered(5000), context)).rejects.toThrow('The disk is full.');
});

test('a list of rows has a limit', async () => {
  const context = tableContext();
  const table = { ...(await store([], context)), rowCount: LIMITS.listedRows + 1 };
  await expect(listRows(table, context)).rejects.toThrow('at most 100,000 rows');
});
