import type { Json } from '../flow/json.ts';
import type { Row } from './batches.ts';
import { equal, isEmpty } from './compare.ts';
import { inIso } from './date-order.ts';
import { fieldReader } from './fields.ts';
import { asNumber, MAY_BE_NUMBER } from './numbers.ts';
import type { Holding } from './spill/holding.ts';
import { counted } from './wording.ts';

/** How two tables are matched up. */
export interface Matching {
  on: string[];
  /** The right table's names for the same columns, if they differ. */
  rightOn?: string[];
  /** Also passes over spaces at either end. */
  ignoreCase?: boolean;
}

/** Going through upper case makes "ß" meet "SS". */
export const folded = (cell: Json): Json =>
  typeof cell === 'string' ? cell.trim().toUpperCase().toLowerCase().normalize() : cell;

/** Reads the cells of a row's key, and says in which bucket to look for it. */
export function keyReader(columns: string[], fields: string[], ignoreCase = false, table?: string) {
  const readers = fields.map((field) => fieldReader(columns, field, table));
  const cellsOf = (row: Row) => readers.map((read) => read(row));
  const keyOf = ignoreCase ? (row: Row) => cellsOf(row).map(folded) : cellsOf;
  return { cellsOf, keyOf, bucketOf: (row: Row) => bucketOf(keyOf(row)) };
}

export function rightFieldsOf({ on, rightOn = [] }: Matching): string[] {
  if (rightOn.length === 0) return on;
  if (rightOn.length === on.length) return rightOn;
  throw new Error(
    `The key has ${counted(on.length, 'column')} in "on" and ${rightOn.length} in "rightOn". Name the same number in both, in the same order.`,
  );
}

const BOOLEAN = /^(?:true|false)$/i;

/** The same for any two cells that are `equal`, and seldom for others. */
function spelling(cell: Json): string {
  if (isEmpty(cell)) return '';
  if (typeof cell !== 'string') return JSON.stringify(cell);
  if (MAY_BE_NUMBER.test(cell)) return String(asNumber(cell) ?? inIso(cell));
  return BOOLEAN.test(cell) ? cell.toLowerCase() : inIso(cell);
}

const bucketOf = (key: Row) => key.map(spelling).join('\0');

const equalKeys = (a: Row, b: Row) => a.every((cell, at) => equal(cell, b[at] ?? null));

/**
 * Values by key, where keys match as in the filter's `eq`. That is not transitive (7 equals both
 * "7" and "7.0", which differ), so a key may find several entries.
 */
export class KeyMap<Entry extends { key: Row }> {
  private readonly buckets = new Map<string, Entry[]>();

  /** `isSame` says which keys share an entry. */
  constructor(
    private readonly holding: Holding,
    private readonly isSame = equalKeys,
  ) {}

  /** The first entry that is the same, or else a new one. */
  entry(key: Row, create: (key: Row) => Entry): Entry {
    const name = bucketOf(key);
    const bucket = this.buckets.get(name);
    const found = bucket?.find((entry) => this.isSame(entry.key, key));
    if (found) return found;
    this.holding.addKey(key);
    const created = create(key);
    if (bucket) bucket.push(created);
    else this.buckets.set(name, [created]);
    return created;
  }

  /** Every entry with an equal key, oldest first. */
  matches(key: Row): Entry[] {
    return this.buckets.get(bucketOf(key))?.filter((entry) => equalKeys(entry.key, key)) ?? [];
  }
}
