import { describe, expect, it, vi } from 'vitest';
import { MemoryChunks } from './memory-chunks.ts';
import { fileOf } from './reference.ts';
import { BlobStore } from './store.ts';
import { blobSuite } from './testing/blob-suite.ts';
import { LARGE, loose, storeOn } from './testing/samples.ts';

describe('blobs in memory', () => {
  it.each(Object.keys(blobSuite))('%s', (title) => {
    const chunks = new MemoryChunks();
    return blobSuite[title](() => chunks);
  });
});

it('works on a store that can only get and put, and says what it cannot do', async () => {
  const records = new Map();
  const blobs = storeOn({
    get: async (key) => records.get(key),
    put: async (key, bytes) => void records.set(key, bytes),
  });
  const { id } = await blobs.put('abc');
  expect([...records.keys()]).toEqual([id]);
  expect([await blobs.exists(id), await blobs.exists('0'.repeat(64))]).toEqual([true, false]);
  expect(await blobs.verify({ id })).toMatchObject({ damaged: [] });
  await expect(blobs.list()).rejects.toThrow('cannot list: its ChunkStore has no "list"');
  for (const method of ['collect', 'beginUpload', 'verify'])
    await expect(blobs[method]()).rejects.toMatchObject({ code: 'UNSUPPORTED' });
});

it('refuses to collect if it cannot know what is in use', async () => {
  await expect(new BlobStore(new MemoryChunks()).collect()).rejects.toThrow('"references"');
});

it('loads a chunk once for many small reads near one another', async () => {
  const chunks = new MemoryChunks();
  const blobs = new BlobStore(chunks);
  const id = await loose(blobs, LARGE);
  const get = vi.spyOn(chunks, 'get');
  for (let start = 0; start < 100; start++) await blobs.bytes(id, { start, end: start + 30 });
  expect(get).toHaveBeenCalledTimes(3);
});

it('gives one blob any number of names, types and metadata', async () => {
  const blob = await new BlobStore(new MemoryChunks()).put('a,b');
  const metadata = JSON.parse('{"__proto__":1,"tags":["q4"]}');
  const file = { kind: 'file', size: 3, blob: blob.id };
  expect(fileOf(blob, 'a.csv')).toEqual({ ...file, name: 'a.csv', mediaType: 'text/csv' });
  const other = fileOf(blob, 'b', { mediaType: 'text/plain', metadata });
  expect(other).toMatchObject({ ...file, name: 'b', mediaType: 'text/plain' });
  expect(JSON.stringify(other.metadata)).toBe('{"__proto__":1,"tags":["q4"]}');
  expect(() => fileOf(blob, 'b', { metadata: [] })).toThrow('must be an object');
});
