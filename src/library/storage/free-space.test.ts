import { describe, expect, it, vi } from 'vitest';
import { MemoryChunks } from '../../blobs/memory-chunks.ts';
import { fileOf } from '../../blobs/reference.ts';
import { deferred } from '../../engine/deferred.ts';
import { MemoryJournal, MemoryOwners } from '../../engine/memory-journal.ts';
import { FakeClock } from '../../engine/testing/fake-clock.ts';
import { testEngine } from '../testing/engine.ts';
import { JournalStorageAdapter } from './adapter.ts';
import { describeDamage } from './damage.ts';
import { freeSpace } from './free-space.ts';
import { usageOf } from './usage.ts';

const HOUR = 3_600_000;
const FULL = Object.assign(new Error('The disk is full.'), { code: 'ENOSPC' });

/** An engine whose flows `a` and `b` store their input's `text` as a file, and then call `pause`. */
function setUp(chunks = new MemoryChunks()) {
  const [journal, clock] = [new MemoryJournal(), new FakeClock()];
  const storage = new JournalStorageAdapter({ journal, chunks, owners: new MemoryOwners() });
  const engine = testEngine({ storage, clock });
  const pause = vi.fn();
  engine.registerStepType({
    name: '/save',
    async run({ text }, { storeFile }) {
      const file = await storeFile('a.txt', text);
      await pause(file);
      return file;
    },
  });
  const save = { id: 'save', component: '/save', input: { text: { $input: 'text' } } };
  const define = (name, steps) =>
    engine.registerFlow({ millrace: 1, name, steps, output: { $step: steps.at(-1).id } });
  for (const name of 'ab') define(name, [save]);

  const start = (kind, input) => engine.startRun({ kind, input });
  async function run(kind, text) {
    clock.set(clock.now() + HOUR);
    return engine.waitForRun(await start(kind, { text }));
  }
  const kept = { journal, blobs: engine.blobs };
  const free = (options = {}) => freeSpace(kept, options, clock.now());
  const left = async () => (await storage.listRuns()).items.map(({ input }) => input.text);
  const has = (file) => engine.blobs.exists(file.blob);
  return {
    engine,
    storage,
    chunks,
    journal,
    clock,
    kept,
    pause,
    define,
    start,
    run,
    free,
    left,
    has,
  };
}

describe('retention', () => {
  it('keeps everything by default, and else the newest of each flow, or those that ended lately', async () => {
    const { run, free, left, has } = setUp();
    const runs = [];
    for (const text of ['b1', 'a1', 'a2', 'a3']) runs.push(await run(text[0], text));
    expect(await free()).toMatchObject({ deletedRuns: 0, freedBytes: 0 });

    const expected = await free({ maxRuns: 2, dryRun: true });
    expect([expected.deletedRuns, expected.freedBytes, await has(runs[1].output)]).toEqual([
      1,
      2,
      true,
    ]);
    expect(await free({ maxRuns: 2 })).toEqual(expected);
    expect([await left(), await has(runs[1].output)]).toEqual([['a3', 'a2', 'b1'], false]);
    await free({ maxAge: 1.5 * HOUR });
    expect(await left()).toEqual(['a3', 'a2']);
  });

  it('counts a long run as of its end', async () => {
    const { engine, clock, run, start, free, left, pause } = setUp();
    const [entered, passed] = [deferred(), deferred()];
    pause.mockImplementationOnce(() => (entered.resolve(), passed.promise));
    const id = await start('a', { text: 'long' });
    await entered.promise;
    await run('a', 'short');
    clock.set(clock.now() + HOUR);
    passed.resolve();
    await engine.waitForRun(id);
    await free({ maxRuns: 1 });
    expect(await left()).toEqual(['long']);
  });

  it('spares the runs that a kept retry rests on, and the children of a kept run', async () => {
    const { engine, clock, run, free, left, pause } = setUp();
    pause.mockRejectedValueOnce(new Error('Not today.'));
    const failed = await run('a', 'retried');
    clock.set(clock.now() + HOUR);
    await engine.waitForRun(await engine.retryRun(failed.id));
    const handler = async ({ spawnChild }) => {
      for (const text of ['one', 'two'])
        await engine.waitForRun(await spawnChild({ kind: 'b', input: { text } }));
    };
    engine.registerWorkflow({
      kind: 'parent',
      name: 'Parent',
      steps: [{ key: 's', name: 's', handler }],
    });
    await run('parent', 'parent');
    expect(await free({ maxRuns: 1 })).toMatchObject({ deletedRuns: 0 });
    await run('a', 'newer');
    await free({ maxRuns: 1 });
    expect((await left()).sort()).toEqual(['newer', 'one', 'parent', 'two']);
  });

  it.each([{ maxAge: -1 }, { maxAge: '1d' }, { maxAge: NaN }, { maxRuns: 1.5 }, { maxRuns: null }])(
    'refuses %o',
    (options) => expect(setUp().storage.freeSpace(options)).rejects.toThrow('must be'),
  );
});

describe('collection', () => {
  it('spares what a step has written and not returned, whatever the clock says', async () => {
    const { engine, clock, start, free, has, pause } = setUp();
    const [written, passed] = [deferred(), deferred()];
    pause.mockImplementation((file) => (written.resolve(file), passed.promise));
    const id = await start('a', { text: 'an hour of work' });
    const file = await written.promise;
    clock.set(clock.now() + 1000 * HOUR);
    expect(await free({ maxAge: 0, maxRuns: 0 })).toMatchObject({ deletedRuns: 0, freedBytes: 0 });
    passed.resolve();
    await engine.waitForRun(id);
    await free();
    expect(await has(file)).toBe(true);
  });

  it('frees what a failed step left, once its run has ended', async () => {
    const { run, free, pause } = setUp();
    pause.mockRejectedValue(new Error('Not today.'));
    await run('a', 'half');
    expect(await free()).toMatchObject({ deletedRuns: 0, freedBytes: 4 });
  });

  it('follows files in cells, in large values and in events', async () => {
    const { engine, storage, define, start, free, has } = setUp();
    const rows = (file) => [{ file, padding: 'x'.repeat(20_000) }];
    define('table', [
      { id: 'rows', component: '/table/append', input: { tables: [{ $input: 'rows' }] } },
    ]);
    define('echo', [
      { id: 'id', component: '/builtin/put_blob', input: { data: { $input: 'rows' } } },
    ]);
    const files = await engine.blobs.holding(async (held) => {
      const files = await Promise.all(
        [...'abc'].map(async (text) => fileOf(await held.put(text), text)),
      );
      await engine.waitForRun(await start('table', { rows: rows(files[0]) }));
      await engine.waitForRun(await start('echo', { rows: rows(files[1]) }));
      await engine.publishEvent('paid', rows(files[2]));
      return files;
    });
    await free();
    expect(await Promise.all(files.map(has))).toEqual([true, true, true]);
    expect(await storage.deleteOldRuns(new Date(8e15), { collect: true })).toBe(2);
    expect((await engine.blobs.list()).blobs).toEqual([]);
  });

  it("keeps a program's own file until it is released, and deletes none unasked", async () => {
    const { engine, storage, run, has } = setUp();
    const own = await engine.storeFile('own.csv', 'a,b', { metadata: { by: 'Ann' } });
    const { output } = await run('a', 'result');
    await storage.deleteOldRuns(new Date(8e15));
    expect([await has(output), own.metadata]).toEqual([true, { by: 'Ann' }]);
    await engine.blobs.collect();
    expect([await has(output), await has(own)]).toEqual([false, true]);
    await engine.blobs.release(own.blob);
    await engine.blobs.collect();
    expect(await has(own)).toBe(false);
  });

  it('makes room on a disk that takes no write, and the run that stood still goes on', async () => {
    const { engine, chunks, journal, clock, run, start, free, left, pause } = setUp();
    const old = await run('a', 'old');
    const [written, passed, stalled] = [deferred(), deferred(), deferred()];
    pause.mockImplementation(() => (written.resolve(), passed.promise));
    const id = await start('b', { text: 'new' });
    await written.promise;
    for (const [store, method] of [
      [chunks, 'put'],
      [journal, 'commit'],
      [journal, 'remove'],
    ]) {
      const write = store[method].bind(store);
      store[method] = (...given) =>
        chunks.records.has(old.output.blob)
          ? (stalled.resolve(), Promise.reject(FULL))
          : write(...given);
    }
    passed.resolve();
    await stalled.promise;
    expect(await free({ maxRuns: 0 })).toMatchObject({ deletedRuns: 1 });
    clock.set(clock.now() + HOUR);
    const { output } = await engine.waitForRun(id);
    expect([Buffer.from(await engine.readFile(output)).toString(), await left()]).toEqual([
      'new',
      ['new'],
    ]);
  });

  it('deletes no run where it cannot collect', async () => {
    const memory = new MemoryChunks();
    const { run, free, left } = setUp({
      get: (key) => memory.get(key),
      put: (...all) => memory.put(...all),
    });
    await run('a', 'stays');
    await expect(free({ maxRuns: 0 })).rejects.toThrow('This storage cannot collect');
    expect(await left()).toEqual(['stays']);
  });
});

it('tells whose the space is, and whose the damage', async () => {
  const { engine, chunks, kept, run, pause } = setUp();
  await engine.storeFile('own.txt', 'x'.repeat(10));
  const { id, output } = await run('a', 'a'.repeat(5000));
  pause.mockRejectedValue(new Error('Not today.'));
  await run('b', 'half');
  const usage = await usageOf(kept, 0);
  expect(usage).toMatchObject({
    otherBytes: 0,
    unusedBytes: 4,
    flows: [{ flow: 'a', runs: 1 }, { flow: 'b' }],
  });
  expect([usage.fileBytes >= 10, usage.flows[0].bytes > 10_000]).toEqual([true, true]);

  await chunks.put(output.blob, new Uint8Array(1));
  const damage = await describeDamage(kept, (await engine.blobs.verify()).damaged);
  expect(damage).toMatchObject([{ id: output.blob, file: 'a.txt', run: { id } }]);
});
