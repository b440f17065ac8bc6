import type * as Y from 'yjs';
import type { Json, Path } from '../flow/json.ts';
import { sharedEnds } from './text-edit.ts';

/*
 * Of two lists that are created at once in one slot, Yjs keeps only one. So a list that two people
 * may both begin, such as a flow's variants, is gathered: whoever begins it takes a slot of their
 * own, and it reads as all those lists in a row.
 */

export const gatheredSlot = (keys: Path, author: number) => JSON.stringify([...keys, author]);

/** The slots of each gathered list, in their order, by the slot that a plain one would have. */
export function gatheredIn(map: Y.Map<unknown>): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const slot of [...map.keys()].filter((each) => /,\d+\]$/.test(each)).sort()) {
    const plain = slot.replace(/,\d+\]$/, ']');
    found.set(plain, [...(found.get(plain) ?? []), slot]);
  }
  return found;
}

/** Cuts a list into parts that differ as little as may be from those that it had. */
export function shareOut(list: Json[], parts: Json[][]): Json[][] {
  if (parts.length === 1) return [list];
  const old = parts.flat();
  const [, end] = sharedEnds(texts(old), texts(list));
  let [passed, from] = [0, 0];
  return parts.map(({ length }, at) => {
    passed += length;
    const left = old.length - passed;
    const isAfterChange = at === parts.length - 1 || (left > 0 && left <= end);
    const to = isAfterChange ? list.length - left : Math.min(passed, list.length - end);
    return list.slice(from, (from = Math.max(from, to)));
  });
}

export const texts = (items: Json[]) => items.map((item) => JSON.stringify(item));
