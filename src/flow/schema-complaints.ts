import type { OutputUnit } from '@cfworker/json-schema';
import { kindName, sentence } from './issues.ts';
import { isObject, typeName, type Json, type JsonObject, type Path } from './json.ts';
import { valueAt } from './path.ts';
import { didYouMean } from './suggest.ts';
import { PATTERN, type Validation, type TestPattern } from './validation.ts';

const SHOWN = 10;
/** These only say that something inside them failed, which then has a line of its own. */
const SUMMARIES =
  /^(properties|additionalProperties|patternProperties|items|prefixItems|additionalItems|allOf|if|\$ref|unevaluated\w+)$/;
const BOUNDS = new Map([
  ['minimum', 'must be at least #'],
  ['maximum', 'must be at most #'],
  ['exclusiveMinimum', 'must be greater than #'],
  ['exclusiveMaximum', 'must be less than #'],
  ['multipleOf', 'must be a multiple of #'],
  ['minLength', 'must have at least # characters'],
  ['maxLength', 'must have at most # characters'],
  ['minItems', 'must have at least # items'],
  ['maxItems', 'must have at most # items'],
  ['format', 'must be in the format #'],
  ['const', 'must be #'],
]);

export const keysOf = (pointer: string) =>
  pointer
    .split('/')
    .slice(1)
    .map((key) => decodeURI(key).replaceAll('~1', '/').replaceAll('~0', '~'));

const text = (value: Json | undefined) =>
  typeof value === 'string' ? value : JSON.stringify(value);

/** The part of the schema that holds the keyword, found through any `$ref` on the way. */
function ruleOf(schema: JsonObject, { keywordLocation }: OutputUnit): Json | undefined {
  return keysOf(keywordLocation)
    .slice(0, -1)
    .reduce<Json | undefined>((part, key) => {
      const next = valueAt(part, [key]);
      return key === '$ref' && typeof next === 'string' ? valueAt(schema, keysOf(next)) : next;
    }, schema);
}

/** `before` is the line that the validator gave before this one. */
function complaintsOf(
  unit: OutputUnit,
  before: OutputUnit | undefined,
  schema: JsonObject,
  whole: Json,
): [Path, string][] {
  const path = keysOf(unit.instanceLocation).reduce<Path>(
    (outer, key) => [...outer, Array.isArray(valueAt(whole, outer)) ? Number(key) : key],
    [],
  );
  const [value, rule] = [valueAt(whole, path), ruleOf(schema, unit)];
  const demand = valueAt(rule, [unit.keyword]);
  if (typeof demand === 'string' && demand.startsWith(PATTERN))
    return [[path, `must match the ${demand}`]];
  const bound = demand !== undefined && BOUNDS.get(unit.keyword)?.replace('#', () => text(demand));
  if (bound) return [[path, bound]];
  const options = [demand ?? []].flat().map(text);

  // Where the rule cannot be found, as behind an anchor, the validator's own words must do.
  switch (demand === undefined && unit.keyword !== 'false' ? undefined : unit.keyword) {
    case 'type':
      return [[path, `must be ${options.map(kindName).join(' or ')}, but is ${typeName(value)}`]];
    case 'enum':
      return [[path, `must be one of ${options.join(', ')}.${didYouMean(text(value), options)}`]];
    case 'required':
      return options
        .filter((key) => valueAt(value, [key]) === undefined)
        .map((key) => [[...path, key], 'is missing']);
    case 'anyOf':
    case 'oneOf':
      return [[path, 'must fit one of the forms that its schema allows']];
    case 'false': {
      if (before?.keyword !== 'additionalProperties') return [[path, 'is not allowed']];
      const known = valueAt(ruleOf(schema, before), ['properties']);
      const [key, names] = [String(path.at(-1)), isObject(known) ? Object.keys(known) : []];
      // The validator also counts a known key as unknown when its value is wrong.
      return names.includes(key) ? [] : [[path, `is not a known key.${didYouMean(key, names)}`]];
    }
    default:
      return SUMMARIES.test(unit.keyword) ? [] : [[path, `does not fit its schema: ${unit.error}`]];
  }
}

/** Words what the validator finds. `whole` names the value. */
export function sentencesOf(validation: Validation, value: Json, whole: string, test: TestPattern) {
  const errors = validation.errors(value, test);
  const complaints = errors.flatMap((unit, at) => {
    // What is wrong under one alternative says little. A `false` has no place of its own.
    const { keywordLocation } = (unit.keyword === 'false' && errors[at - 1]) || unit;
    if (/\/(any|one)Of\/\d/.test(keywordLocation)) return [];
    return complaintsOf(unit, errors[at - 1], validation.schema, value);
  });
  if (errors.length > 0 && complaints.length === 0)
    complaints.push([[], 'does not fit its schema']);
  const sentences = complaints.map(
    ([path, complaint]) =>
      `${path.length > 0 ? `${whole}: ` : ''}${sentence(path, complaint, whole)}`,
  );
  return [...new Set(sentences)].slice(0, SHOWN);
}
