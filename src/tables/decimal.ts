/* Arithmetic on numbers as the decimals that they print as, so that 1.1 × 3 is 3.3. */

/** `digits` divided by ten to the power of `places`. */
export interface Decimal {
  digits: bigint;
  places: number;
}

/** More than a double can show, so that a quotient is in effect rounded only once. */
const QUOTIENT_PLACES = 40;

export function toDecimal(value: number): Decimal {
  if (Number.isSafeInteger(value)) return { digits: BigInt(value), places: 0 };
  const [mantissa = '', exponent = '0'] = String(value).split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), places: fraction.length - Number(exponent) };
}

/** The nearest double. Adding 0 turns -0 into 0, as storing it would. */
export const toNumber = ({ digits, places }: Decimal): number =>
  Number(`${digits.toString()}e${-places}`) + 0;

const scaled = (digits: bigint, by: number) => (by === 0 ? digits : digits * 10n ** BigInt(by));

export function plus(a: Decimal, b: Decimal): Decimal {
  const places = Math.max(a.places, b.places);
  return {
    digits: scaled(a.digits, places - a.places) + scaled(b.digits, places - b.places),
    places,
  };
}

export const minus = (a: Decimal, b: Decimal): Decimal => plus(a, { ...b, digits: -b.digits });

export const times = (a: Decimal, b: Decimal): Decimal => ({
  digits: a.digits * b.digits,
  places: a.places + b.places,
});

/** The divisor must not be zero. */
export function over(a: Decimal, b: Decimal): Decimal {
  const more = QUOTIENT_PLACES + b.digits.toString().length;
  return { digits: scaled(a.digits, more) / b.digits, places: a.places - b.places + more };
}

/** A half goes away from zero, as in spreadsheets. Negative places round to tens and so on. */
export function rounded(value: Decimal, places: number): Decimal {
  if (value.places <= places) return value;
  const unit = scaled(1n, value.places - places);
  const half = value.digits < 0n ? -unit / 2n : unit / 2n;
  return { digits: (value.digits + half) / unit, places };
}
