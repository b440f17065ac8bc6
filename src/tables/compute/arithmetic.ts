import type { Json } from '../../flow/json.ts';
import { DECIMAL_MARKS, type DecimalMark } from '../choices.ts';
import { asText } from '../compare.ts';
import { minus, over, plus, rounded, times, toDecimal, toNumber } from '../decimal.ts';
import type { Decimal } from '../decimal.ts';
import { asNumber } from '../numbers.ts';
import { parseAmount } from '../read/amounts.ts';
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

function amountIn(text: string, mark: DecimalMark | undefined): number {
  const marks = mark ? [mark] : DECIMAL_MARKS;
  const [number, other = number] = marks.flatMap((each) => parseAmount(text, each) ?? []);
  if (number === undefined) {
    throw new Unfit('cannot be read as a number. Correct it, or use "Replace text" first.');
  }
  if (other !== number) throw new Unfit(`may be ${number} or ${other}. Choose a decimal mark.`);
  return number;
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
