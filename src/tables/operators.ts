import type { Operator } from '../flow/conditions.ts';
import type { Json } from '../flow/json.ts';
import { asText, compare, equal, isEmpty } from './compare.ts';
import { inIso, isIsoDate, mayBeSameDate } from './date-order.ts';

/** Says for each text whether the pattern is found in it, somewhere that can be interrupted. */
export type MatchPattern = (pattern: string, texts: string[], flags?: string) => Promise<boolean[]>;

/** Undefined when the cell and the value cannot be compared. */
type Test = (cell: Json, value: Json) => boolean | undefined;

/** A word such as "n/a" among numbers is a missing value. "$5" or "1,234" is one we cannot read. */
const isWord = (cell: Json) => typeof cell === 'string' && !/\p{Nd}/u.test(cell);

function ordered(holds: (order: number) => boolean): Test {
  return (cell, value) => {
    if (isEmpty(cell) || isEmpty(value)) return false;
    const order = compare(cell, value);
    if (order !== undefined) return holds(order);
    return isWord(cell) ? false : undefined;
  };
}

function equality(isWanted: boolean): Test {
  return (cell, value) => {
    if (equal(cell, value)) return isWanted;
    const isOpen = typeof cell === 'string' && typeof value === 'string';
    return isOpen && mayBeSameDate(cell, value) ? undefined : !isWanted;
  };
}

const contains = (text: string, part: string) =>
  text.includes(part) || (isIsoDate(text) && text.startsWith(inIso(part)));

export const TESTS: Record<Exclude<Operator, 'matches'>, Test> = {
  eq: equality(true),
  neq: equality(false),
  gt: ordered((order) => order > 0),
  gte: ordered((order) => order >= 0),
  lt: ordered((order) => order < 0),
  lte: ordered((order) => order <= 0),
  contains: (cell, value) =>
    Array.isArray(cell)
      ? cell.some((item) => equal(item, value))
      : cell !== null && contains(asText(cell), asText(value)),
  exists: (cell) => !isEmpty(cell),
  notExists: isEmpty,
};
