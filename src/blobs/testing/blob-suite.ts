import { same } from '../../engine/testing/journal-samples.ts';
import { concat } from '../chunks.ts';
import { BlobStore, CHUNK_SIZE } from '../store.ts';
import { collectionChecks } from './collection-checks.ts';
import {
  idOf,
  inPieces,
  keysIn,
  LARGE,
  listed,
  loose,
  noise,
  refuses,
  storeOn,
  TAIL,
  utf8,
  type Checks,
} from './samples.ts';
import { uploadChecks } from './upload-checks.ts';

/** What a blob store must do on any `ChunkStore`. It uses no test framework, so that it runs in a browser too. */
export const blobSuite: Checks = {
  async 'names bytes by their SHA-256 at every size around a chunk, and gives them back'(open) {
    for (const size of [0, 1, CHUNK_SIZE - 1, CHUNK_SIZE, CHUNK_SIZE + 1, 2 * CHUNK_SIZE]) {
      const bytes = noise(size);
      const id = await idOf(bytes);
      same(await new BlobStore(open()).put(inPieces(bytes, 300_007)), { id, size });
      const reader = new BlobStore(open());
      same([await idOf(await reader.bytes(id)), (await reader.properties(id)).size], [id, size]);
    }
  },

  async 'takes text, bytes, a Blob and streams, and stores the same bytes once'(open) {
    const blobs = new BlobStore(open());
    const stored = { id: await idOf('é!'), size: 3 };
    same(await blobs.put('é!'), stored);
    const [keys, properties] = [await keysIn(open()), await blobs.properties(stored.id)];
    const blob = new Blob(['é!']);
    for (const content of [utf8('é!'), blob, blob.stream(), inPieces(utf8('é!'), 1)])
      same(await blobs.put(content), stored);
    same([await keysIn(open()), await blobs.properties(stored.id)], [keys, properties]);
    same([properties.createdAt.getFullYear() > 2000, properties.kept], [true, true]);
  },

  async 'streams a chunk at a time, and reads any range'(open) {
    const blobs = new BlobStore(open());
    const { id } = await blobs.put(LARGE);
    const sizes = [];
    for await (const part of blobs.stream(id)) sizes.push(part.fill(0).length);
    same(sizes, [CHUNK_SIZE, 5]);
    const edges = [CHUNK_SIZE - 7, CHUNK_SIZE, CHUNK_SIZE + 1, LARGE.length, 3 * CHUNK_SIZE];
    for (const start of edges) {
      for (const end of [...edges.filter((edge) => edge >= start), undefined]) {
        const part = await blobs.bytes(id, { start, end });
        same([...part], [...LARGE.subarray(start, end)]);
      }
    }
    same([...(await blobs.bytes((await blobs.put('abc')).id, { end: 2 }))], [97, 98]);
    await refuses(blobs.bytes(id, { start: 2, end: 1 }), '0 ≤ start ≤ end');
  },

  async 'names JSON by its text, with the keys in their order'(open) {
    const blobs = new BlobStore(open());
    const { id } = await blobs.putJson({ b: 'é', a: [1] });
    same([id, await blobs.json(id)], [await idOf('{"b":"é","a":[1]}'), { b: 'é', a: [1] }]);
  },

  async 'lets writers of the same bytes race'(open) {
    const [{ id }] = await Promise.all([1, 2, 3].map(() => new BlobStore(open()).put(LARGE)));
    same(await new BlobStore(open()).verify(), { blobs: 1, bytes: LARGE.length, damaged: [] });
    same(id, await idOf(LARGE));
  },

  async 'says that a blob is not there, and that something is no id'(open) {
    const [blobs, id] = [new BlobStore(open()), await idOf('a')];
    same([await blobs.exists(id), await blobs.list()], [false, { blobs: [] }]);
    for (const use of [
      () => blobs.bytes(id),
      () => blobs.properties(id),
      () => blobs.keep(id),
      () => blobs.verify({ id }),
    ])
      await refuses(use(), 'NOT_FOUND', 'The data ca978112ca1b is not on this device.');
    for (const method of ['bytes', 'exists', 'delete', 'release', 'resumeUpload'])
      await refuses(blobs[method]('../a'), 'INVALID', '64 hex digits');
  },

  async 'lists blobs in pages and by prefix, and none of the chunks inside them'(open) {
    const blobs = new BlobStore(open());
    const contents = [LARGE, LARGE.subarray(0, CHUNK_SIZE), ...'abcde'];
    const ids = [];
    for (const content of contents) ids.push(await loose(blobs, content));
    const pages = [await blobs.list({ limit: 3 })];
    while (pages.at(-1).cursor)
      pages.push(await new BlobStore(open()).list({ limit: 3, cursor: pages.at(-1).cursor }));
    same(
      pages.map((page) => page.blobs.length),
      [3, 3, 1],
    );
    same(
      pages.flatMap((page) => page.blobs.map(({ id }) => id)),
      ids.sort(),
    );
    for (const prefix of [ids[2][0], ids[2].slice(0, 3), ids[2]]) {
      const found = (await blobs.list({ prefix })).blobs.map(({ id }) => id);
      same(
        found,
        ids.filter((id) => id.startsWith(prefix)),
      );
    }
    const { id: tail } = await blobs.put(TAIL);
    same(await listed(blobs), [...ids, tail].sort());
  },

  async 'deletes a blob, and leaves the chunks that others have too'(open) {
    const roots = [];
    const blobs = storeOn(open(), roots);
    const { id } = await blobs.put(LARGE);
    const twin = await loose(blobs, concat([LARGE, utf8('more')]));
    roots.push(await loose(blobs, TAIL));
    await blobs.delete(id);
    same([await blobs.exists(id), await listed(blobs)], [false, [twin, ...roots].sort()]);
    same((await blobs.verify()).damaged, []);
    await blobs.put(LARGE);
    await blobs.delete(roots.pop());
    same((await blobs.verify()).damaged, []);
    await blobs.delete([id, twin]);
    same(await keysIn(open()), []);
  },

  async 'finds each kind of damage, and is mended by storing the bytes again'(open) {
    const [chunks, id, tail] = [open(), await idOf(LARGE), await idOf(TAIL)];
    const blobs = new BlobStore(chunks);
    const manifest = `${id}.manifest`;
    await blobs.put(LARGE);
    for (const [key, text] of [
      [tail, 'rot'],
      [manifest, '{"version":1,"chu'],
      [manifest, '{"version":1,"chunks":[]}'],
      [manifest, '{"version":1,"chunks":["a/b"]}'],
      [manifest, `{"version":1,"chunks":["${await idOf('a')}"]}`],
    ]) {
      await chunks.put(key, utf8(text));
      await refuses(blobs.bytes(id), 'DAMAGED', 'is damaged');
      same([await blobs.exists(id), (await blobs.verify()).damaged], [true, [id]]);
      await blobs.put(LARGE);
    }
    same((await blobs.verify({ id })).damaged, []);
    await chunks.put(manifest, utf8(`{"version":1,"chunks":["${tail}"]}`));
    same((await blobs.verify({ id })).damaged, [id]);
    await chunks.delete([manifest]);
    same((await blobs.verify()).damaged, [id]);
  },

  async 'neither reads nor collects past a newer format'(open) {
    const [chunks, id] = [open(), await idOf('a')];
    const blobs = storeOn(chunks, [id]);
    const perhapsItsChunk = await loose(blobs, 'b');
    await chunks.put(`${id}.manifest`, utf8('{"version":2}'));
    await refuses(blobs.bytes(id), 'stored by a newer Millrace');
    await refuses(blobs.collect(), 'NEWER_FORMAT');
    same(await blobs.exists(perhapsItsChunk), true);
  },

  async 'stops at its size limit and at an abort, and leaves no blob'(open) {
    const blobs = storeOn(open(), [], { maxSize: CHUNK_SIZE + 4 });
    await refuses(blobs.put(inPieces(LARGE, 500_000)), 'TOO_LARGE', `${CHUNK_SIZE + 4} bytes`);
    const stop = new AbortController();
    const options = {
      signal: stop.signal,
      onProgress: (size) => stop.abort(new Error(`At ${size}`)),
    };
    await refuses(new BlobStore(open()).put(LARGE, options), `At ${CHUNK_SIZE}`);
    same(await listed(blobs), []);
    await blobs.collect();
    same(await keysIn(open()), []);
  },

  ...uploadChecks,
  ...collectionChecks,
};
