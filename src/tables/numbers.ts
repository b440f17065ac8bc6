import type { Json } from '../flow/json.ts';
import type { DecimalMark } from './choices.ts';
import { fitsNumber } from './exact-json.ts';

/** Longer runs of digits are card numbers and ids far more often than amounts. */
const MOST_WHOLE_DIGITS = 15;

function spelling(mark: string, thousands: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?<group>[${thousands} \\u00a0\\u202f'’])(?:\\d{2,3}\\k<group>)*\\d{3}`;
  return new RegExp(
    `^(?<sign>[-+−]?)(?<whole>0|[1-9]\\d*|${grouped})?(?:[${mark}](?<fraction>\\d+))?(?<exponent>[eE][-+]?\\d+)?$`,
  );
}

/** A quick look, which spares most text the rest. */
export const MAY_BE_NUMBER = /^\s*[-+−.,\d]/;

const SPELLINGS = { point: spelling('.', ','), comma: spelling(',', '.') };
const PLAIN = {
  point: /^-?(?:0|[1-9]\d{0,8})(?:\.\d{1,6})?$/,
  comma: /^-?(?:0|[1-9]\d{0,8})(?:,\d{1,6})?$/,
};

/**
 * The number that the text spells with this decimal mark. Undefined for anything that would not
 * survive as a number: `007`, `+4930123`, `12E3`, a long id, more digits than a double holds.
 */
export function parseNumber(text: string, mark: DecimalMark): number | undefined {
  // Adding 0 turns -0 into 0, as storing it would.
  if (PLAIN[mark].test(text)) return Number(mark === 'point' ? text : text.replace(',', '.')) + 0;

  const parts = SPELLINGS[mark].exec(text.trim())?.groups;
  if (!parts) return undefined;
  const { sign, whole = '', group, fraction, exponent = '' } = parts;
  const digits = whole.replace(/\D/g, '');
  if (digits.length > MOST_WHOLE_DIGITS) return undefined;
  if (fraction === undefined && (digits === '' || sign === '+' || /^e\d/i.test(exponent))) {
    return undefined;
  }
  // Groups of two are Indian (12,34,567). With other marks they are addresses and phone numbers.
  if (group !== ',' && /\D\d{2}\D/.test(whole)) return undefined;

  const negative = sign === '-' || sign === '−';
  const numeral = `${negative ? '-' : ''}${digits}${fraction ? `.${fraction}` : ''}${exponent}`;
  return fitsNumber(numeral) ? Number(numeral) + 0 : undefined;
}

/** Whether `parseNumber` would give a number. */
export function spellsNumber(text: string, mark: DecimalMark): boolean {
  return PLAIN[mark].test(text) || parseNumber(text, mark) !== undefined;
}

/** A number, or text that spells one beyond doubt: `"30"`, `"1.5"` and `"1,5"`, but not `"1,234"`. */
export function asNumber(value: Json): number | undefined {
  if (typeof value === 'number') return value;
  if (typeof value !== 'string') return undefined;
  const point = parseNumber(value, 'point');
  if (!value.includes(',')) return point;
  const comma = parseNumber(value, 'comma');
  return point !== undefined && comma !== undefined ? undefined : (point ?? comma);
}
