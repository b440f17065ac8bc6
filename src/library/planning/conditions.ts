import { conditionText, OPERATORS, type Condition } from '../../flow/conditions.ts';
import { typeName } from '../../flow/json.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { quoted } from '../../tables/wording.ts';
import type { ConditionOperator, RecipeCondition } from './recipe.ts';

type Test = (found: unknown, value: unknown) => boolean;

const numbers =
  (holds: (found: number, value: number) => boolean): Test =>
  (found, value) =>
    typeof found === 'number' && typeof value === 'number' && holds(found, value);
const texts =
  (holds: (found: string, value: string) => boolean): Test =>
  (found, value) =>
    typeof found === 'string' && typeof value === 'string' && holds(found, value);
const isEmpty = (found: unknown) => (found ?? '') === '';

/** A flow file's conditions meet cells from files, where "5" is 5. A program's values have types. */
const TESTS: Record<ConditionOperator, Test> = {
  eq: (found, value) => found === value,
  neq: (found, value) => found !== value,
  gt: numbers((found, value) => found > value),
  gte: numbers((found, value) => found >= value),
  lt: numbers((found, value) => found < value),
  lte: numbers((found, value) => found <= value),
  contains: (found, value) =>
    Array.isArray(found) ? found.includes(value) : texts((a, b) => a.includes(b))(found, value),
  matches: texts((found, pattern) => new RegExp(pattern).test(found)),
  exists: (found) => !isEmpty(found),
  notExists: isEmpty,
};

/** What a dotted path leads to. What every object inherits, such as `constructor`, is not there. */
export function fieldAt(subject: unknown, path: string): unknown {
  return path.split('.').reduce((holder, key) => {
    if (typeof holder !== 'object' || holder === null) return undefined;
    const isInherited = key in Object.prototype && !Object.hasOwn(holder, key);
    return isInherited ? undefined : (holder as Record<string, unknown>)[key];
  }, subject);
}

function shown(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  return typeof value === 'number' || typeof value === 'bigint' ? String(value) : typeName(value);
}

/** `size is greater than 1000` */
export function inWords({ value, ...rest }: RecipeCondition): string {
  const printable = typeof value === 'bigint' ? String(value) : value;
  return conditionText({ ...rest, value: printable } as Condition);
}

function objectionTo(condition: RecipeCondition, input: unknown): string | undefined {
  const { field, operator, value } = condition;
  if (!OPERATORS.includes(operator)) {
    return `has the unknown operator "${operator}".${didYouMean(operator, OPERATORS)}`;
  }
  const found = fieldAt(input, field);
  try {
    if (TESTS[operator](found, value)) return undefined;
  } catch {
    return `has the pattern ${shown(value)}, which is not a regular expression.`;
  }
  return `needs that ${inWords(condition)}, but it is ${shown(found)}.`;
}

/** Why an input does not meet all the conditions, as the end of a sentence about their recipe. */
export function objection(conditions: readonly RecipeCondition[] = [], input: unknown) {
  for (const condition of conditions) {
    const said = objectionTo(condition, input);
    if (said !== undefined) return said;
  }
  return undefined;
}
