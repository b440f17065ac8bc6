import type { Json } from '../flow/json.ts';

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

/**
 * `JSON.parse`, except that a number which would lose digits, such as 9007199254740993, becomes
 * text with the same digits. Throws the same errors.
 */
export function parseExactJson(text: string): Json {
  const parsed = JSON.parse(text) as Json;
  if (!MAY_LOSE_DIGITS.test(text)) return parsed;

  let inString = false;
  const exact = text.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    else if (!inString && !fitsNumber(token)) return `"${token}"`;
    return token;
  });
  return exact.length === text.length ? parsed : (JSON.parse(exact) as Json);
}
