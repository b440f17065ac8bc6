import { expect, it } from 'vitest';
import { MemoryChunks } from '../../blobs/memory-chunks.ts';
import { MemoryJournal, MemoryOwners } from '../../engine/memory-journal.ts';
import { adapterSuite } from '../testing/adapter-suite.ts';
import { testEngine } from '../testing/engine.ts';
import { runSteps, step } from '../testing/workflows.ts';
import { JournalStorageAdapter, MemoryStorageAdapter } from './index.ts';

it.each(Object.entries(adapterSuite))('%s', async (_, check) => {
  const storage = new MemoryStorageAdapter();
  await check(testEngine({ storage }), () => testEngine({ storage }));
});

it('counts what it holds, and forgets it all', async () => {
  const storage = new MemoryStorageAdapter();
  const engine = testEngine({ storage });
  await runSteps(engine, [step('a'), step('b')]);
  expect(storage.getStats()).toEqual({ runs: 1, steps: 2, events: 7 });
  storage.clear();
  expect(storage.getStats()).toEqual({ runs: 0, steps: 0, events: 0 });
  expect((await runSteps(engine, [step('a')], { kind: 'next' })).status).toBe('succeeded');
});

it('runs on an adapter that a program builds from its own stores', async () => {
  const journal = new MemoryJournal();
  const stores = { journal, chunks: new MemoryChunks(), owners: new MemoryOwners() };
  const { id } = await runSteps(testEngine({ storage: new JournalStorageAdapter(stores) }), []);
  expect((await journal.find(id)).summary.status).toBe('succeeded');
});

it('refuses an adapter that keeps rows, and says how to write one', () => {
  const storage = { createRun() {}, getRun() {}, updateRun() {} };
  expect(() => testEngine({ storage })).toThrow(/has no journal.*extend JournalStorageAdapter/);
});
