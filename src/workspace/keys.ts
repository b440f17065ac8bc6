import { generateKeyBetween } from 'fractional-indexing';
import { toHex } from '../blobs/hash.ts';

/** Random, so that peers never create the same one. */
export function newKey(): string {
  return toHex(crypto.getRandomValues(new Uint8Array(8)));
}

export interface Ordered {
  key: string;
  order: string;
}

const compare = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/** Concurrent appends get the same `order`; the key then decides, alike on every peer. */
export function byOrder(a: Ordered, b: Ordered): number {
  return compare(a.order, b.order) || compare(a.key, b.key);
}

export function orderAfter(last: string | undefined): string {
  try {
    return generateKeyBetween(last ?? null, null);
  } catch {
    // A peer wrote something that is no fractional index. Any longer text still sorts after it.
    return `${last ?? ''}V`;
  }
}

/** `base`, or the first of `base_2`, `base_3`, … that is not taken. */
export function freeName(
  base: string,
  taken: { has(name: string): boolean },
  separator = '_',
): string {
  let name = base;
  for (let n = 2; taken.has(name); n++) name = `${base}${separator}${n}`;
  return name;
}
