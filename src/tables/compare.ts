import { sameJson, type Json } from '../flow/json.ts';
import { inIso, inTimeOrder, isIsoDate, meaningsOf } from './date-order.ts';
import { asNumber } from './numbers.ts';
import { quoted } from './wording.ts';

const DIGITS = /^[-+]?\d+$/;
export const LOCAL_DATE = /^\d{1,2}[./-](?:\d{1,2}|[a-z]{3})[./-](?:\d{4}|\d{2})(?:$|[ ,T])/i;

export const YEAR_FIRST =
  'written year first, as in 2026-01-31. To have them read so, set "dateOrder" in the step that reads the file.';

export const isEmpty = (value: Json): boolean => value === null || value === '';

export const asText = (value: Json): string =>
  typeof value === 'string' ? value : JSON.stringify(value);

/** Text equals text letter for letter, and also the number, boolean or ISO date that it spells. */
export function equal(a: Json, b: Json): boolean {
  if (isEmpty(a) || isEmpty(b)) return isEmpty(a) && isEmpty(b);
  if (typeof a === 'string')
    return typeof b === 'string' ? a === b || isSameDate(a, b) : spells(a, b);
  if (typeof b === 'string') return spells(b, a);
  return typeof a === 'object' ? sameJson(a, b) : a === b;
}

const isSameDate = (a: string, b: string) =>
  isIsoDate(a) ? a === inIso(b) : isIsoDate(b) && b === inIso(a);

function spells(text: string, value: Json): boolean {
  if (typeof value === 'boolean') return text.toLowerCase() === String(value);
  return typeof value === 'number' && (asNumber(text) === value || text === String(value));
}

/** Codes with leading zeros and long ids are not numbers, yet they have a numeric order. */
export function magnitude(value: Json): number | bigint | undefined {
  return (
    asNumber(value) ?? (typeof value === 'string' && DIGITS.test(value) ? BigInt(value) : undefined)
  );
}

/**
 * Negative when `a` comes first. Numbers go by size, dates by time, and other text by UTF-16 code
 * unit, which is the same in every locale. Undefined when the two have no order.
 */
export function compare(a: Json, b: Json): number | undefined {
  const [x, y] = [magnitude(a), magnitude(b)];
  if (x !== undefined && y !== undefined) return order(x, y);
  if (x !== undefined || y !== undefined) return undefined;
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  if (typeof a !== 'string' || typeof b !== 'string') return undefined;
  if (isIsoDate(a) || isIsoDate(b)) {
    const [first, second] = [inIso(a), inIso(b)];
    if (isIsoDate(first) && isIsoDate(second)) {
      return order(...inTimeOrder(first, second));
    }
  }
  return LOCAL_DATE.test(a) || LOCAL_DATE.test(b) ? undefined : order(a, b);
}

export function order<Value extends string | number | bigint>(a: Value, b: Value): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Says why two values could not be compared, and what to do. */
export function whyNoOrder(cell: Json, other: Json): string {
  const meanings = isIsoDate(asText(cell)) ? meaningsOf(asText(other)) : [];
  if (meanings.length > 1) {
    return `cannot be compared with ${quoted(other)}, since that could be ${meanings.join(' or ')}. Write it in one of these ways.`;
  }
  const advice = [cell, other].some((value) => LOCAL_DATE.test(asText(value)))
    ? `Dates have an order only when ${YEAR_FIRST}`
    : 'Both must be plain numbers, or both text. Correct the value, or filter such rows out first.';
  return `cannot be compared with ${quoted(other)}. ${advice}`;
}
