import { describe, expect, it, vi } from 'vitest';
import { MemoryChunks } from './memory-chunks.ts';
import { BlobStore } from './store.ts';
import { blobSuite } from './testing/blob-suite.ts';
import { idOf, LARGE, listed, loose, storeOn, TAIL, utf8 } from './testing/samples.ts';
import { TieredChunks } from './tiered-chunks.ts';

describe('blobs in two tiers', () => {
  it.each(Object.keys(blobSuite))('%s', (title) => {
    const tiers = [{ chunks: new MemoryChunks() }, { chunks: new MemoryChunks() }];
    return blobSuite[title](() => new TieredChunks(tiers));
  });
});

/** A cache before an origin that has one large blob and takes no writes. */
async function cached() {
  const [cache, origin] = [new MemoryChunks(), new MemoryChunks()];
  const id = await loose(new BlobStore(origin), LARGE);
  const tiers = [
    { chunks: origin, priority: 5, write: false },
    { chunks: cache, priority: 1 },
  ];
  const blobs = storeOn(new TieredChunks(tiers));
  return { cache, origin, id, blobs, read: async () => idOf(await blobs.bytes(id)) };
}

const down = (chunks, method) =>
  vi.spyOn(chunks, method).mockRejectedValue(new Error('It is down.'));

it('caches what it fetches, and then does without the lower tier', async () => {
  const { origin, id, read } = await cached();
  expect(await read()).toBe(id);
  down(origin, 'get');
  expect(await read()).toBe(id);
});

it('falls back on damage, and mends the tier that had it', async () => {
  const { cache, id, read } = await cached();
  for (const key of [await idOf(TAIL), `${id}.manifest`]) await cache.put(key, utf8('rot'));
  expect(await read()).toBe(id);
  expect(await new BlobStore(cache).verify()).toMatchObject({ blobs: 1, damaged: [] });
});

it('reads past a tier that fails, but does not call a blob missing that it may have', async () => {
  const { cache, id, blobs, read } = await cached();
  down(cache, 'get');
  down(cache, 'put');
  expect(await read()).toBe(id);
  await expect(blobs.bytes(await idOf('a'))).rejects.toThrow('It is down.');
  await expect(blobs.put('a')).rejects.toThrow('It is down.');
});

it('lists all tiers, and writes to and frees only the writable ones', async () => {
  const { origin, id, blobs } = await cached();
  const own = await loose(blobs, 'own');
  expect(await blobs.collect()).toMatchObject({ freedBytes: 3 });
  await blobs.put('own');
  expect([await listed(blobs), await listed(new BlobStore(origin))]).toEqual([
    [id, own].sort(),
    [id],
  ]);
});

it('writes to a tier that it never reads', async () => {
  const [main, backup] = [new MemoryChunks(), new MemoryChunks()];
  const blobs = new BlobStore(
    new TieredChunks([{ chunks: backup, read: false }, { chunks: main }]),
  );
  const { id } = await blobs.put('a');
  main.records.clear();
  expect([await blobs.exists(id), await new BlobStore(backup).exists(id)]).toEqual([false, true]);
});
