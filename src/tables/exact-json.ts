import type { Json } from '../flow/json.ts';
import { LongNumbers, type LongNumberRecord, type NumberMemory } from './long-numbers.ts';

/** Every number that a double cannot hold has 16 digits or more, or an exponent of three. */
const MAY_LOSE_DIGITS = /\d[\d.]{15}|\d[eE][+-]?\d{3}/;

const significantDigits = (numeral: string) =>
  numeral
    .replace(/[eE].*|\D/g, '')
    .replace(/^0+/, '')
    .replace(/(?<!0)0+$/, '');

/** Whether a numeral such as `-12.5e3` can become a number without the loss of a digit. */
export function fitsNumber(numeral: string): boolean {
  if (!MAY_LOSE_DIGITS.test(numeral)) return true;
  const value = Number(numeral);
  if (/^-?\d+$/.test(numeral)) return Number.isSafeInteger(value);
  const digits = significantDigits(numeral);
  if (!Number.isFinite(value) || digits.length > 100) return false;
  // Programs print a double either as briefly as possible or to a fixed number of digits.
  return [String(value), value.toPrecision(digits.length || 1)].some(
    (printed) => significantDigits(printed) === digits,
  );
}

const NUMERAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const isLong = (text: string) => text.length > 4 && NUMERAL.test(text) && !fitsNumber(text);

function endOfString(json: string, start: number): number {
  for (let end = json.indexOf('"', start + 1); ; end = json.indexOf('"', end + 1)) {
    let escapes = 0;
    while (json[end - escapes - 1] === '\\') escapes++;
    if (escapes % 2 === 0) return end + 1;
  }
}

/** Valid JSON, with each long numeral that is a value quoted or bare, as `quote` says. */
function requote(
  json: string,
  quote: (numeral: string, isQuoted: boolean, key: string) => boolean,
) {
  const tokens = /["{}]|-?\d[\d.eE+-]*/g;
  const colon = /\s*:/y;
  const outerKeys: string[] = [];
  let key = '';
  let changed = '';
  let copied = 0;
  for (let found = tokens.exec(json); found; found = tokens.exec(json)) {
    let [token] = found;
    const isQuoted = token === '"';
    if (token === '{') outerKeys.push(key);
    else if (token === '}') key = outerKeys.pop() ?? '';
    else if (isQuoted) {
      tokens.lastIndex = colon.lastIndex = endOfString(json, found.index);
      token = json.slice(found.index + 1, tokens.lastIndex - 1);
      if (colon.test(json)) {
        key = token;
        continue;
      }
    }
    if (!isLong(token) || quote(token, isQuoted, key) === isQuoted) continue;
    changed += json.slice(copied, found.index) + (isQuoted ? token : `"${token}"`);
    copied = tokens.lastIndex;
  }
  return copied === 0 ? json : changed + json.slice(copied);
}

/**
 * `JSON.parse`, except that a number which would lose digits, such as 9007199254740993, becomes
 * text with the same digits, of which `seen` takes note. Throws the same errors.
 */
export function parseExactJson(text: string, seen?: LongNumbers): Json {
  const parsed = JSON.parse(text) as Json;
  if (!MAY_LOSE_DIGITS.test(text)) return parsed;
  const exact = requote(text, (numeral, isQuoted, key) => {
    if (isQuoted) seen?.sawText(key);
    else seen?.sawNumber(numeral, key);
    return true;
  });
  return exact === text ? parsed : (JSON.parse(exact) as Json);
}

/** What `JSON.stringify` gave, with the texts that were read as long numbers as numbers again. */
export function restoreNumbers(json: string, known: NumberMemory['known'] | undefined): string {
  if (!known || !MAY_LOSE_DIGITS.test(json)) return json;
  return requote(json, (numeral, isQuoted, key) => isQuoted && !known.wasNumber(numeral, key));
}

/** The part of what is known that goes with a value. A table may hold any of it. */
export function longNumbersIn(value: unknown, known: LongNumbers): LongNumberRecord | undefined {
  if (known.isEmpty) return undefined;
  const json = JSON.stringify(value);
  if (json.includes('"kind":"table"')) return known.record;
  const part = new LongNumbers();
  parseExactJson(restoreNumbers(json, known), part);
  return part.record;
}
