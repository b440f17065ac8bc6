import { over, plus, toDecimal, toNumber, type Decimal } from './decimal.ts';

const SMALL_PLACES = 6;
const SMALL_SCALE = 1e6;
/** Up to 15 digits, no two decimals share a double, so scaling recovers the one that was meant. */
const SMALL_LIMIT = 1e15;
const ZERO = toDecimal(0);

/**
 * Adds numbers as the decimals they print as, so 0.1 + 0.2 is 0.3 and the order does not matter.
 * Everyday amounts add up as whole millionths, and only the rest pay for a BigInt.
 */
export class DecimalSum {
  private millionths = 0;
  private rest: Decimal = ZERO;

  add(value: number): void {
    const scaled = Math.round(value * SMALL_SCALE);
    if (Math.abs(scaled) < SMALL_LIMIT && scaled / SMALL_SCALE === value) {
      if (!Number.isSafeInteger(this.millionths + scaled)) this.carry();
      this.millionths += scaled;
    } else {
      this.rest = plus(this.rest, toDecimal(value));
    }
  }

  /** The double nearest to the exact sum divided by a whole number. */
  dividedBy(divisor: number): number {
    this.carry();
    return toNumber(divisor === 1 ? this.rest : over(this.rest, toDecimal(divisor)));
  }

  private carry(): void {
    this.rest = plus(this.rest, { digits: BigInt(this.millionths), places: SMALL_PLACES });
    this.millionths = 0;
  }
}
