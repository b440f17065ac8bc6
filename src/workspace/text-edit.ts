import type * as Y from 'yjs';
import { STORED_KEY } from './step-names.ts';

/** What an edit never cuts in two. Yjs would replace half a surrogate pair with U+FFFD. */
const UNIT = new RegExp(`${STORED_KEY.source}|[^]`, 'gu');

/** How many items two sequences share at their start, and after that at their end. */
export function sharedEnds(a: string[], b: string[]): [number, number] {
  const most = Math.min(a.length, b.length);
  let start = 0;
  let end = 0;
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a.at(-1 - end) === b.at(-1 - end)) end++;
  return [start, end];
}

/** The one edit that turns a text into another and leaves their shared start and end alone. */
export function editBetween(from: string, to: string) {
  const before = from.match(UNIT) ?? [];
  const after = from === '' ? [to] : (to.match(UNIT) ?? []);
  const [start, end] = sharedEnds(before, after);
  const middle = (units: string[]) => units.slice(start, units.length - end).join('');
  return {
    at: before.slice(0, start).join('').length,
    removed: middle(before).length,
    inserted: middle(after),
  };
}

export function writeText(text: Y.Text, value: string): void {
  const current = text.toJSON();
  if (current === value) return;
  const { at, removed, inserted } = editBetween(current, value);
  text.delete(at, removed);
  text.insert(at, inserted);
}
