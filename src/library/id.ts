const TIME_DIGITS = 8;
const RANDOM_DIGITS = 8;
const RANDOM_RANGE = 36 ** RANDOM_DIGITS;

let time = 0;
let serial = 0;

/**
 * Sixteen base-36 digits: the time, then a random number. One thread's ids sort in the order in
 * which they were made, also within a millisecond and when the clock is set back.
 */
export function generateId(): string {
  const [high = 0, low = 0] = crypto.getRandomValues(new Uint32Array(2));
  const now = Date.now();
  serial += 1 + (low % 1024);
  if (now > time || serial >= RANDOM_RANGE) {
    time = Math.max(now, time + 1);
    serial = (high * 2 ** 20 + (low >>> 12)) % RANDOM_RANGE;
  }
  const digits = (value: number, count: number) => value.toString(36).padStart(count, '0');
  return digits(time, TIME_DIGITS) + digits(serial, RANDOM_DIGITS);
}
