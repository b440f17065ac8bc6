import { expect, it } from 'vitest';
import * as Y from 'yjs';
import { Saver } from './saving.ts';

const clock = { now: () => 0, sleepUntil: async () => {}, nextTurn: async () => {} };

function setUp(stored = []) {
  const log = {
    failures: 0,
    async append(update) {
      if (log.failures-- > 0) throw new Error('The disk is full.');
      stored.push(update);
    },
    readNew: async () => [...stored],
    compact: async (merge) => void stored.splice(0, stored.length, merge(stored)),
  };
  const doc = new Y.Doc();
  const statuses = [];
  const saver = new Saver(doc, log, clock, (status) => statuses.push(status));
  return { stored, log, saver, statuses, text: doc.getText() };
}

async function reopened(stored) {
  const again = setUp(stored);
  await again.saver.load();
  return again;
}

it('says saved only once the log has every edit, and retries a write that fails', async () => {
  const { stored, log, saver, statuses, text } = setUp();
  log.failures = 1;
  text.insert(0, 'a');
  text.insert(1, 'b');
  await saver.saved();

  expect(statuses).toEqual([
    { is: 'saving' },
    { is: 'failed', cause: 'The disk is full.' },
    { is: 'saving' },
    { is: 'saved' },
  ]);
  expect((await reopened(stored)).text.toJSON()).toBe('ab');
});

it('does not write again what it has loaded', async () => {
  const { stored, saver, text } = setUp();
  text.insert(0, 'a');
  await saver.saved();
  expect((await reopened(stored)).statuses).toEqual([]);
});

it('compacts a long log, and loses no edit to that', async () => {
  const { stored, saver, text } = setUp();
  for (let n = 0; n < 700; n++) {
    text.insert(n, 'x');
    await saver.saved();
  }
  expect(stored.length).toBeLessThan(310);
  expect((await reopened(stored)).text.toJSON()).toBe('x'.repeat(700));
});
