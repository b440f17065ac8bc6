import { expect, it } from 'vitest';
import { describeResult } from './describe.ts';

it.each([
  [{ value: null }, ''],
  [{ value: [1] }, '1 item'],
  [{ value: { status: 201, headers: {} } }, 'HTTP 201'],
  [{ value: { a: 1, b: 2 } }, '2 fields'],
  [{ value: { kind: 'context', context: { a: 1 }, round: 1, changedIn: {} } }, '1 field'],
  [{ value: 'short' }, '"short"'],
  [{ value: 'x'.repeat(1204) }, '1,204 characters'],
  [{ blob: '', size: 2_500_000 }, '2.5 MB'],
  [{ blob: '', size: 20_000, items: 1204 }, '1,204 items'],
])('puts result %# in a few words', (result, words) => {
  expect(describeResult(result)).toBe(words);
});
