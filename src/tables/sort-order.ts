import type { Json } from '../flow/json.ts';
import { asText, isEmpty, magnitude, order } from './compare.ts';
import { isoTimeOf } from './iso-time.ts';
import { MAY_BE_NUMBER } from './numbers.ts';

/** What a cell is sorted by: its size, or its text as it is filed and as it is written. */
export type SortKey = number | bigint | { filed: string; text: string } | null;

/** Latin letters that Unicode does not take apart into a letter and a mark. */
const PLAIN_LETTERS = new Map(
  Object.entries({ ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ð: 'd', þ: 'th', ı: 'i' }),
);

/** Puts its length before a run of digits, so that 9 comes before 10. */
function sized(digits: string): string {
  const number = digits.replace(/^0+(?=.)/, '');
  return `0${String.fromCharCode(number.length)}${number}`;
}

/** `Intl.Collator` is not used, since its order differs between platforms and their versions. */
function filedAs(text: string): string {
  const iso = text[4] === '-' && isoTimeOf(text);
  if (iso) return new Date(iso.time).toISOString().replace(/\d+(?=-\d\d-)|(?<=-)\d\d/g, sized);
  const lower = text.trim().toLowerCase();
  const plain = /^[ -~]*$/.test(lower)
    ? lower
    : lower
        .normalize('NFKD')
        .replace(/[\u0300-\u036f]/g, '')
        .replace(/[ß-ł]|œ/g, (letter) => PLAIN_LETTERS.get(letter) ?? letter);
  return plain.replace(/\d+/g, sized);
}

export function sortKeyOf(cell: Json): SortKey {
  if (typeof cell === 'number') return cell;
  if (isEmpty(cell)) return null;
  const text = asText(cell);
  return (MAY_BE_NUMBER.test(text) ? magnitude(cell) : undefined) ?? { filed: filedAs(text), text };
}

/** Numbers, then text, then empty cells. `direction` turns round the order within each. */
export function compareSortKeys(a: SortKey, b: SortKey, direction = 1): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  if (typeof a !== 'object') return typeof b === 'object' ? -1 : direction * order(a, b);
  if (typeof b !== 'object') return 1;
  return direction * (order(a.filed, b.filed) || order(a.text, b.text));
}

export const inSortOrder = (a: Json, b: Json) => compareSortKeys(sortKeyOf(a), sortKeyOf(b));
