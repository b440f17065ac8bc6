import type { DecimalMark } from '../choices.ts';
import { parseNumber } from '../numbers.ts';

/** Three capitals are a unit only if they are a currency: "INV 100" is no amount. */
const CODES =
  'USD EUR GBP CHF JPY CNY HKD SGD KRW TWD INR IDR THB MYR PHP VND CAD AUD NZD SEK NOK DKK ISK ' +
  'PLN CZK HUF RON BGN UAH RUB TRY ILS AED SAR EGP NGN KES ZAR BRL MXN ARS CLP COP PEN';
const LONGEST = 100;
const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|${CODES.replaceAll(' ', '|')}|kr\.?|Fr\.|zł|Kč|Ft|lei)`;
const AMOUNT = new RegExp(
  String.raw`^(?<before>[-+−(]?)\s?(?:${CURRENCY}\s?)?(?<inside>[-+−(]?)\s?(?<numeral>[\d.,](?:[\d.,'’\s]*\d)?(?:[eE][-+]?\d+)?)(?<after>[-−)]?)\s?(?<unit>%|${CURRENCY})?(?<last>[-−)]?)$`,
  'u',
);
const MISSING =
  /^\s*(?:#?n\/a|#[a-z/0]+[!?]|n\.a\.|na|nan|nat|null|none|nil|\\N|\p{Sc}?\s*[-–—]+\s*\p{Sc}?)\s*$/iu;

/** What people and programs write in place of a value: `n/a`, `NULL`, `-`, `#DIV/0!`. */
export const isMissing = (cell: string): boolean => MISSING.test(cell);

/** The plain numeral in a cell such as `($1,200.50)`, `12,5 %`, `300-` or `007`. */
export function bareAmount(cell: string): { numeral: string; isPercent: boolean } | undefined {
  if (cell.trim().length > LONGEST) return undefined;
  const text = cell.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
  const parts = AMOUNT.exec(text.replace(/\s+/g, ' ').trim())?.groups;
  if (!parts) return undefined;
  const { before = '', inside = '', numeral = '', after = '', unit, last = '' } = parts;
  const signs = before + inside + after + last;
  if (!/^(?:|[-+−]|\(\))$/.test(signs)) return undefined;
  const sign = signs === '' || signs === '+' ? '' : '-';
  return {
    numeral: sign + numeral.replace(/^0+(?=\d+(?:[.,]\d+)?$)/, '').replace(/e(?=\d)/i, 'e+'),
    isPercent: unit === '%',
  };
}

/** 12.5% is 0.125, as in a spreadsheet. */
export function parseAmount(cell: string, mark: DecimalMark): number | undefined {
  const amount = bareAmount(cell);
  const value = amount && parseNumber(amount.numeral, mark);
  if (value === undefined || !amount?.isPercent) return value;
  // Dividing would turn 0.07% into 0.0007000000000000001.
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits ?? ''}e${Number(exponent) - 2}`);
}

/** A number that is text only because of a currency, a percent sign or an accountant's minus. */
export function isDressedNumber(cell: string): boolean {
  const isNumber = (parseAmount(cell, 'point') ?? parseAmount(cell, 'comma')) !== undefined;
  return isNumber && /[\p{Sc}%()\uff10-\uff19]|\d[-−]\s*$|\d\s\p{L}|[A-Z]{3}\s/u.test(cell);
}
