const SMALL_PLACES = 6;
const SMALL_SCALE = 1e6;
/** Up to 15 digits, no two decimals share a double, so scaling recovers the one that was meant. */
const SMALL_LIMIT = 1e15;
/** More than a double can show, so that a quotient is in effect rounded only once. */
const QUOTIENT_PLACES = 40;

/**
 * Adds numbers as the decimals they print as, so 0.1 + 0.2 is 0.3 and the order does not matter.
 * Everyday amounts add up as whole millionths, and only the rest pay for a BigInt.
 */
export class DecimalSum {
  private millionths = 0;
  private digits = 0n;
  private places = SMALL_PLACES;

  add(value: number): void {
    const scaled = Math.round(value * SMALL_SCALE);
    if (Math.abs(scaled) < SMALL_LIMIT && scaled / SMALL_SCALE === value) {
      if (!Number.isSafeInteger(this.millionths + scaled)) this.carry();
      this.millionths += scaled;
      return;
    }
    const [mantissa = '', exponent = '0'] = String(value).split('e');
    const [whole = '', fraction = ''] = mantissa.split('.');
    this.addDigits(BigInt(whole + fraction), fraction.length - Number(exponent));
  }

  /** The double nearest to the exact sum divided by a whole number. */
  dividedBy(divisor: number): number {
    this.carry();
    const quotient = (this.digits * 10n ** BigInt(QUOTIENT_PLACES)) / BigInt(divisor);
    return Number(`${quotient.toString()}e-${this.places + QUOTIENT_PLACES}`);
  }

  private carry(): void {
    this.addDigits(BigInt(this.millionths), SMALL_PLACES);
    this.millionths = 0;
  }

  private addDigits(digits: bigint, places: number): void {
    if (places > this.places) {
      this.digits *= 10n ** BigInt(places - this.places);
      this.places = places;
    }
    this.digits += digits * 10n ** BigInt(this.places - places);
  }
}
