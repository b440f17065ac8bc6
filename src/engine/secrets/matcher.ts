import { patternsOf, type Pattern } from './spellings.ts';

export interface Match {
  pattern: Pattern;
  end: number;
}

/** The bytes end before it can be told whether a secret starts here. */
export const UNDECIDED = 'undecided';

/** Finds secrets in bytes, in any of their spellings. */
export class Matcher {
  /** By their first two bytes, which rule out nearly every position at once. */
  private readonly starts = new Map<number, Set<Pattern>>();
  private readonly pairs = new Uint8Array(0x10000);

  constructor(secrets: readonly { name: string; value: string }[]) {
    for (const pattern of secrets.flatMap(patternsOf)) {
      const [first = [], second = ['']] = pattern.units;
      for (const start of first.flatMap((one) => second.map((two) => one + two))) {
        const pair = (start.charCodeAt(0) << 8) | start.charCodeAt(1);
        this.pairs[pair] = 1;
        this.starts.set(pair, (this.starts.get(pair) ?? new Set()).add(pattern));
      }
    }
  }

  /** The longest secret that starts at a position. `isLast` says that no more bytes follow. */
  at(bytes: Uint8Array, start: number, isLast: boolean): Match | typeof UNDECIDED | undefined {
    if (start + 1 >= bytes.length) return isLast ? undefined : UNDECIDED;
    const pair = ((bytes[start] ?? 0) << 8) | (bytes[start + 1] ?? 0);
    if (!this.pairs[pair]) return undefined;
    let longest: Match | undefined;
    for (const pattern of this.starts.get(pair) ?? []) {
      const end = endOf(pattern, bytes, start, isLast);
      if (end === UNDECIDED) return end;
      if (end > (longest?.end ?? start)) longest = { pattern, end };
    }
    return longest;
  }
}

/** Follows all readings side by side, since trying them in turn could take exponential time. */
function endOf({ units }: Pattern, bytes: Uint8Array, start: number, isLast: boolean) {
  let ends = [start];
  for (const spellings of units) {
    const next: number[] = [];
    for (const from of ends) {
      for (const spelling of spellings) {
        let length = 0;
        while (length < spelling.length && bytes[from + length] === spelling.charCodeAt(length)) {
          length++;
        }
        const end = from + length;
        if (length < spelling.length) {
          if (end === bytes.length && !isLast) return UNDECIDED;
        } else if (!next.includes(end)) {
          next.push(end);
        }
      }
    }
    if (next.length === 0) return start;
    ends = next;
  }
  return Math.max(...ends);
}
