import type { Operator } from '../flow/conditions.ts';
import type { Json } from '../flow/json.ts';
import { asText, compare, equal, isEmpty } from './compare.ts';

/** Says for each text whether the pattern is found in it, somewhere that can be interrupted. */
export type MatchPattern = (pattern: string, texts: string[], flags?: string) => Promise<boolean[]>;

/** Undefined when the cell and the value have no order. */
type Test = (cell: Json, value: Json) => boolean | undefined;

/** A word such as "n/a" among numbers is a missing value. "$5" or "1,234" is one we cannot read. */
const isWord = (cell: Json) => typeof cell === 'string' && !/\d/.test(cell);

function ordered(holds: (order: number) => boolean): Test {
  return (cell, value) => {
    if (isEmpty(cell) || isEmpty(value)) return false;
    const order = compare(cell, value);
    if (order !== undefined) return holds(order);
    return isWord(cell) ? false : undefined;
  };
}

export const TESTS: Record<Exclude<Operator, 'matches'>, Test> = {
  eq: equal,
  neq: (cell, value) => !equal(cell, value),
  gt: ordered((order) => order > 0),
  gte: ordered((order) => order >= 0),
  lt: ordered((order) => order < 0),
  lte: ordered((order) => order <= 0),
  contains: (cell, value) =>
    Array.isArray(cell)
      ? cell.some((item) => equal(item, value))
      : cell !== null && asText(cell).includes(asText(value)),
  exists: (cell) => !isEmpty(cell),
  notExists: isEmpty,
};
