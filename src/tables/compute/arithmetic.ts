import type { Json } from '../../flow/json.ts';
import type { DecimalMark } from '../choices.ts';
import { asText } from '../compare.ts';
import { minus, over, plus, rounded, times, toDecimal, toNumber } from '../decimal.ts';
import type { Decimal } from '../decimal.ts';
import { asNumber, parseNumber } from '../numbers.ts';
import { Unfit, type Calculation, type Formula } from './formula.ts';

export function numberIn(cell: Json, isValue = false): number {
  const number = asNumber(cell);
  if (number !== undefined) return number;
  throw new Unfit('is not a number. Correct it, or apply "To number" first.', isValue);
}

function finish(exact: Decimal, decimals: number | undefined): number {
  const result = decimals === undefined ? exact : rounded(exact, decimals);
  const number = toNumber(result);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  if (Number.isFinite(number) && minus(toDecimal(number), result).digits === 0n) return number;
  throw new Unfit('gives a result with more digits than a number holds. Scale it down.');
}

const binary =
  (operate: (a: Decimal, b: Decimal) => Decimal) =>
  ({ decimals }: Formula): Calculation =>
  (cell, value) =>
    finish(operate(toDecimal(numberIn(cell)), toDecimal(numberIn(value, true))), decimals);

/** Three capitals are a unit only if they are a currency: "INV 100" is no amount. */
const CURRENCY =
  '(?:[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|kr\\.?|zł|Kč)';
const AMOUNT = new RegExp(
  `^(?<before>[-+−]?)\\s*${CURRENCY}?\\s*(?<inside>[-−]?)(?<numeral>[\\d.,](?:[\\d.,'’\\s]*\\d)?(?:[eE][-+]?\\d+)?)(?<after>[-−]?)\\s*(?:(?<percent>%)|${CURRENCY})?$`,
  'u',
);

/** Reads amounts as reports print them: `$1,234.50`, `(12)`, `12-`, `7 %`, `007`. */
function amountIn(text: string, mark: DecimalMark | undefined): number {
  const bracketed = /^\((.*)\)$/.exec(text)?.[1];
  const parts = text.length > 100 ? undefined : AMOUNT.exec(bracketed?.trim() ?? text)?.groups;
  const { before = '', inside = '', after = '', numeral = '', percent } = parts ?? {};
  const minuses = [before.replace('+', ''), inside, after, bracketed].filter(Boolean).length;
  const plain = numeral.replace(/^0+(?=\d)/, '').replace(/[eE](?=\d)/, 'e+');
  const marks: DecimalMark[] = mark ? [mark] : ['point', 'comma'];
  const [number, other = number] = marks.flatMap((each) => parseNumber(plain, each) ?? []);
  if (number === undefined || minuses > 1) {
    throw new Unfit('cannot be read as a number. Correct it, or use "Replace text" first.');
  }
  if (other !== number) throw new Unfit(`may be ${number} or ${other}. Choose a decimal mark.`);
  const { digits, places } = toDecimal(number);
  return toNumber({ digits: minuses ? -digits : digits, places: percent ? places + 2 : places });
}

export const ARITHMETIC = {
  add: binary(plus),
  subtract: binary(minus),
  multiply: binary(times),
  divide: binary((a, b) => {
    if (b.digits !== 0n) return over(a, b);
    throw new Unfit('cannot be divided by. Filter such rows out first.', true);
  }),
  round:
    ({ decimals = 0 }: Formula): Calculation =>
    (cell) =>
      finish(toDecimal(numberIn(cell)), decimals),
  abs: (): Calculation => (cell) => Math.abs(numberIn(cell)),
  number:
    ({ decimalMark }: Formula): Calculation =>
    (cell) => {
      if (typeof cell === 'number') return cell;
      const text = asText(cell).trim();
      return text === '' ? null : amountIn(text, decimalMark);
    },
};
