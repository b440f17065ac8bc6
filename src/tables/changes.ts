import type { Json } from '../flow/json.ts';
import type { Row } from './batches.ts';
import { equal } from './compare.ts';
import { minus, toDecimal, toNumber } from './decimal.ts';
import { requireColumns } from './fields.ts';
import { folded, rightFieldsOf, type Matching } from './keys.ts';
import { asNumber } from './numbers.ts';

export interface Comparison extends Matching {
  /** Columns whose changes do not count. */
  ignore?: string[];
  /** Numbers that differ by this much or less are the same. */
  tolerance?: number;
}

export type Change = [column: string, old: Json, now: Json, difference: number | null];

function differenceOf(old: Json, now: Json): number | null {
  const [from, to] = [asNumber(old), asNumber(now)];
  if (from === undefined || to === undefined) return null;
  return toNumber(minus(toDecimal(to), toDecimal(from)));
}

/** Finds the cells that differ between two rows, in the columns that both tables have. */
export function changeFinder(left: string[], right: string[], comparison: Comparison) {
  const { on, ignore = [], tolerance, ignoreCase } = comparison;
  requireColumns([...new Set([...left, ...right])], ignore);
  const rightOn = rightFieldsOf(comparison);
  const isKey = (name: string) => on.some((field, at) => field === name && rightOn[at] === name);
  const compared = left
    .map((name, from) => ({ name, from, to: right.indexOf(name) }))
    .filter(({ name, to }) => to >= 0 && !ignore.includes(name) && !isKey(name));
  function onlyIn(own: string[], other: string[], key: string[]): string[] {
    const known = new Set([...other, ...key, ...ignore]);
    return other.length === 0 ? [] : own.filter((name) => !known.has(name));
  }

  function changesIn(oldRow: Row, newRow: Row): Change[] {
    const changes: Change[] = [];
    for (const { name, from, to } of compared) {
      const [old, now] = [oldRow[from] ?? null, newRow[to] ?? null];
      if (equal(old, now) || (ignoreCase && equal(folded(old), folded(now)))) continue;
      const difference = differenceOf(old, now);
      if (difference === null || Math.abs(difference) > (tolerance ?? -1)) {
        changes.push([name, old, now, difference]);
      }
    }
    return changes;
  }

  return {
    changesIn,
    removedColumns: onlyIn(left, right, on),
    addedColumns: onlyIn(right, left, rightOn),
  };
}
