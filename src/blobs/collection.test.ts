import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { expect, it, vi } from 'vitest';
import { MemoryChunks } from './memory-chunks.ts';
import { idsIn } from './mentions.ts';
import { BlobStore, CHUNK_SIZE } from './store.ts';
import { idOf, keysIn, LARGE, loose, noise, storeOn, utf8 } from './testing/samples.ts';

const seed = Number(process.env.SEED ?? 4);
const numRuns = Number(process.env.INTERLEAVINGS ?? 150);

it('finds an id at any offset, whatever stands around it', async () => {
  const id = await idOf('a');
  const around = fc.string({ unit: fc.constantFrom(...'0af"\\xé '), maxLength: 150, size: 'max' });
  const isFound = (before, after) =>
    [`${before} ${id}${after}`, `${before}${id} ${after}`].every((text) =>
      [...idsIn(text)].includes(id),
    );
  fc.assert(fc.property(around, around, isFound), { seed });
});

it('reads no large file, no more than the start of an older one, and a batch once', async () => {
  const [chunks, roots] = [new MemoryChunks(), []];
  const blobs = storeOn(chunks, roots);
  const batch = await loose(blobs, '[[1]]');
  const json = await loose(blobs, `[${'1,'.repeat(CHUNK_SIZE)}1]`);
  const older = await loose(blobs, noise(2 * CHUNK_SIZE));
  const { plain, ...manifest } = JSON.parse(Buffer.from(await chunks.get(`${older}.manifest`)));
  await chunks.put(`${older}.manifest`, utf8(JSON.stringify(manifest)));
  roots.push(json, older, await loose(blobs, JSON.stringify({ batches: [batch] })));

  const get = vi.spyOn(chunks, 'get');
  async function chunksRead(garbage) {
    if (garbage) await loose(blobs, garbage);
    get.mockClear();
    await blobs.collect();
    return get.mock.calls.flat().filter((key) => !key.includes('.'));
  }
  expect([plain, await chunksRead()]).toEqual([true, [manifest.chunks[0], roots[2]]]);
  expect(await chunksRead('unused')).toEqual([roots[2], batch]);
  expect(await chunksRead('unused')).toEqual([roots[2]]);
});

it('leaves no half of a blob wherever a sweep is cut off, and finishes next time', async () => {
  for (const survives of [0, 1, 2]) {
    const chunks = new MemoryChunks();
    const blobs = storeOn(chunks);
    await loose(blobs, LARGE);
    let left = survives;
    const erase = vi.spyOn(chunks, 'delete').mockImplementation(async (keys) => {
      for (const key of keys.toReversed()) {
        if (left-- === 0) throw new Error('Crash');
        chunks.records.delete(key);
      }
    });
    await expect(blobs.collect()).rejects.toThrow('Crash');
    expect((await blobs.verify()).damaged).toEqual([]);
    erase.mockRestore();
    await blobs.collect();
    expect(await keysIn(chunks)).toEqual([]);
  }
});

it('frees nothing if it cannot read what is in use', async () => {
  const [chunks, roots] = [new MemoryChunks(), []];
  const blobs = storeOn(chunks, roots);
  const inner = await loose(blobs, 'inner');
  roots.push(await loose(blobs, JSON.stringify([inner])));
  vi.spyOn(chunks, 'get').mockRejectedValueOnce(new Error('It is down.'));
  await expect(blobs.collect()).rejects.toThrow('It is down.');
  expect(await blobs.exists(inner)).toBe(true);
});

/** The same store, but the scheduler decides when each call takes effect, and when that is heard. */
function scheduled(chunks, turn, mayCrash = () => undefined) {
  const slow =
    (work) =>
    async (...given) => {
      await turn();
      mayCrash();
      const result = await work(...given);
      await turn();
      return result;
    };
  const { holds } = chunks;
  return {
    get: slow((key) => chunks.get(key)),
    put: slow((key, bytes) => chunks.put(key, bytes)),
    delete: slow((keys) => chunks.delete(keys)),
    async *list(...given) {
      for await (const info of chunks.list(...given)) yield (await turn(), info);
    },
    holds: {
      open() {
        const hold = holds.open();
        return { add: slow((id) => hold.add(id)), release: slow(() => hold.release()) };
      },
      held: slow(() => holds.held()),
      sweep: slow((work) => holds.sweep(work)),
    },
  };
}

// Few contents, so that writers keep meeting the bytes that a collector is about to delete.
const content = fc.constantFrom('a', 'b', 'c');
const job = fc.record({
  batches: fc.array(content, { minLength: 1, maxLength: 2 }),
  end: fc.constantFrom('commit', 'commit', 'keep', 'upload', 'fail'),
  delay: fc.nat(60),
});
const collector = fc.record({ delay: fc.nat(30), crashesAt: fc.nat(40) });

it('loses nothing in any order of writers, collectors, crashes and jumps of the clock', async () => {
  // Hashing in one turn, so that the seed alone decides the order.
  const digest = vi.spyOn(crypto.subtle, 'digest');
  digest.mockImplementation(async (_, bytes) => createHash('sha256').update(bytes).digest());
  await storeOn(new MemoryChunks()).collect();

  async function play(jobs, collectors, delays) {
    const turn = async (turns = delays.next().value) => {
      for (let left = turns * 4; left > 0; left--) await undefined;
    };
    const [chunks, roots, wanted] = [new MemoryChunks(), [], []];
    const calm = storeOn(chunks, roots);
    // Yesterday's tables, which nothing refers to any more.
    for (const text of 'abc') await loose(calm, JSON.stringify([await loose(calm, text)]));

    async function write({ batches, end, delay }) {
      await turn(delay * 10);
      const blobs = new BlobStore(scheduled(chunks, turn));
      await blobs
        .holding(async (held) => {
          const ids = [];
          for (const text of batches) ids.push((await held.put(text)).id);
          const { id } = await (end === 'upload' ? upload : put)(
            end === 'keep' ? blobs : held,
            ids,
          );
          await turn();
          if (end === 'commit' || end === 'upload') roots.push(id);
          if (end !== 'fail') wanted.push(id, ...ids);
        })
        .catch((error) => {
          // A clock that jumps ahead may end an upload between two calls, and its writer is told.
          expect([end, error.message]).toEqual([
            'upload',
            expect.stringContaining('Begin a new one'),
          ]);
        });
    }
    const put = (blobs, ids) => blobs.putJson(ids);
    async function upload(blobs, ids) {
      const open = await blobs.beginUpload();
      await open.putPart(1, JSON.stringify(ids));
      return open.complete();
    }
    async function collect({ delay, crashesAt }) {
      await turn(delay * 10);
      const mayCrash = () => {
        if (crashesAt-- === 0) throw new Error('Crash');
      };
      async function* references() {
        const snapshot = [...roots];
        await turn();
        yield* snapshot;
      }
      const now = () => Date.now() + (delays.next().value - 2) * 1e11;
      const blobs = new BlobStore(scheduled(chunks, turn, mayCrash), { references, now });
      await blobs.collect().catch((error) => expect(error.message).toBe('Crash'));
    }

    await Promise.all([...jobs.map(write), ...collectors.map(collect)]);
    await calm.collect();
    const left = (await keysIn(chunks)).filter((key) => !key.includes('.'));
    expect(left).toEqual([...new Set(wanted)].sort());
  }

  const some = (each) => fc.array(each, { minLength: 1, maxLength: 3 });
  const delays = fc.infiniteStream(fc.noBias(fc.constantFrom(0, 0, 0, 1, 2, 5, 40, 200)));
  await fc.assert(fc.asyncProperty(some(job), some(collector), delays, play), { seed, numRuns });
  digest.mockRestore();
});
