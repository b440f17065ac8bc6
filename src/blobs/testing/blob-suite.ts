import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { BlobStore, CHUNK_SIZE } from '../store.ts';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** The same bytes every time, with no two chunks alike. */
const noise = (size) => createHash('shake128', { outputLength: size }).digest();

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** What a blob store must do on any `ChunkStore`. `open` makes an empty one. */
export function blobSuite(open) {
  const large = noise(2 * CHUNK_SIZE + 5);

  it.each([0, 1, CHUNK_SIZE - 1, CHUNK_SIZE, CHUNK_SIZE + 1, 2 * CHUNK_SIZE, large.length])(
    'names %i bytes by their SHA-256, however they arrive, and gives them back',
    async (size) => {
      const blobs = new BlobStore(open());
      const bytes = large.subarray(0, size);
      const stored = { id: sha256(bytes), size };
      expect(await blobs.put(inPieces(bytes, 300_007))).toEqual(stored);
      expect(bytes.equals(await blobs.bytes(stored.id))).toBe(true);
      expect(await blobs.put(bytes)).toEqual(stored);
    },
  );

  it('streams a chunk at a time', async () => {
    const blobs = new BlobStore(open());
    const sizes = [];
    for await (const part of blobs.stream((await blobs.put(large)).id)) sizes.push(part.length);
    expect(sizes).toEqual([CHUNK_SIZE, CHUNK_SIZE, 5]);
  });

  it('reads any range', async () => {
    const blobs = new BlobStore(open());
    const { id } = await blobs.put(large);
    const edges = [0, 7, CHUNK_SIZE, CHUNK_SIZE + 1, large.length, large.length + 9];
    for (const start of edges) {
      for (const end of [...edges.filter((edge) => edge >= start), undefined]) {
        expect(large.subarray(start, end).equals(await blobs.bytes(id, { start, end }))).toBe(true);
      }
    }
  });

  it('names JSON by its text, with the keys in their order', async () => {
    const blobs = new BlobStore(open());
    const { id } = await blobs.putJson({ b: 'é', a: [1] });
    expect(id).toBe(sha256('{"b":"é","a":[1]}'));
    expect(await blobs.json(id)).toEqual({ b: 'é', a: [1] });
  });

  it('lets writers of the same bytes race', async () => {
    const blobs = new BlobStore(open());
    await Promise.all([1, 2, 3, 4].map(() => blobs.put(large)));
    expect(large.equals(await blobs.bytes(sha256(large)))).toBe(true);
  });

  it('says that a blob is not on this device', async () => {
    const missing = new BlobStore(open()).bytes(sha256('a'));
    await expect(missing).rejects.toThrow('The data ca978112ca1b is not on this device.');
  });

  const manifest = `${sha256(large)}.manifest`;
  it.each([
    ['a changed chunk', sha256(large.subarray(CHUNK_SIZE, 2 * CHUNK_SIZE)), 'rot', 'is damaged'],
    ['a torn list of chunks', manifest, '{"version":1,"chu', 'is damaged'],
    ['an empty list of chunks', manifest, '{"version":1,"chunks":[]}', 'is damaged'],
    ['a list of other things', manifest, '{"version":1,"chunks":["a/b"]}', 'is damaged'],
    ['a missing chunk', manifest, `{"version":1,"chunks":["${sha256('a')}"]}`, 'is damaged'],
    ['a newer format', manifest, '{"version":2}', 'stored by a newer Millrace'],
  ])('refuses %s, and is mended by storing the bytes again', async (_, key, text, message) => {
    const chunks = open();
    const blobs = new BlobStore(chunks);
    const { id } = await blobs.put(large);
    await chunks.put(key, new TextEncoder().encode(text));
    await expect(blobs.bytes(id)).rejects.toThrow(message);
    await blobs.put(large);
    expect(large.equals(await blobs.bytes(id))).toBe(true);
  });
}
