import type { JournalStore } from '../journal-store.ts';

/** Opens the one store of a test. Calling it again gives another connection to the same data. */
type Open = () => JournalStore;
export type Checks = Record<string, (open: Open) => Promise<void>>;

const sorted = (_, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;

export function same(actual, expected) {
  const [is, should] = [actual, expected].map((value) => JSON.stringify(value, sorted));
  if (is !== should) throw new Error(`Expected ${should?.slice(0, 500)}, got ${is?.slice(0, 500)}`);
}

export const entry = (reason) => ({
  type: 'step.skipped',
  step: 'a',
  reason: String(reason),
  at: 0,
});
export const ids = (summaries) => summaries.map(({ id }) => id);

export const summaryOf = (id, more = {}) => ({
  id,
  flow: 'flow',
  name: 'Flow',
  status: 'running',
  startedAt: 1,
  ...more,
});

export const creation = (runId, more = {}) => ({
  runId,
  epoch: 1,
  from: 0,
  entries: [entry(runId)],
  summary: summaryOf(runId, more),
});

export const addition = (runId, from, reasons, more = {}) => ({
  runId,
  epoch: 1,
  from,
  entries: reasons.map(entry),
  ...more,
});

/** Texts that a careless store would cut short, confuse with each other or take for syntax. */
export const AWKWARD = [
  ...['', ' ', '7', '007', '7.0', 'a', 'A', 'a\0b', 'a\0c', '\ud83c', '\ud83d', '\ufffd', '🌊'],
  ...['%', '_', '-a', '../a', '__proto__', `'; DROP TABLE "runs"; --`, 'long '.repeat(200)],
];
