import { DAY } from '../../flow/zone-clock.ts';

/** A stretch of values with its ticks. */
export interface Scale {
  low: number;
  high: number;
  ticks: { value: number; text: string }[];
}

/** Where a value lies between two coordinates. */
export const along =
  ({ low, high }: Scale, from: number, to: number) =>
  (value: number) =>
    from + (high === low ? 0.5 : (value - low) / (high - low)) * (to - from);

export function extentOf(values: number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

const isPlain = (value: number) =>
  value === 0 || (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e15);

const IN_FULL = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 15 });
const DIGITS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

/** The same in every locale. */
export const numberText = (value: number) =>
  isPlain(value) ? IN_FULL.format(value) : String(value);

/** Writes these values short enough to stand beside a bar, and all with the same decimals. */
export function briefly(values: number[]): (value: number) => string {
  const isWholeAt = (places: number) => values.every((value) => +value.toFixed(places) === value);
  const places = [0, 1].find(isWholeAt) ?? 2;
  const even = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: places,
    maximumFractionDigits: places,
  });
  return (value) => {
    if (!isPlain(value)) return value.toPrecision(3);
    const isCutShort = Math.abs(value) < 1 && +value.toFixed(places) !== value;
    return (isCutShort ? DIGITS : even).format(value);
  };
}

/** Ticks at 1, 2 or 5 times a power of ten, which reach just past the values. */
export function numberScale(values: number[], wanted = 6): Scale {
  let [least, most] = extentOf(values);
  if (most - least <= Math.max(Math.abs(most) * 1e-12, 1e-300)) {
    const margin = Math.abs(most) < 1e-290 ? 1 : Math.abs(most) / 1000;
    [least, most] = [least === 0 ? 0 : least - margin, most + margin];
  }
  const rough = Math.max((most - least) / wanted, values.every(Number.isInteger) ? 1 : 0);
  const power = Math.floor(Math.log10(rough));
  const digit = [1, 2, 5].find((each) => Number(`${each}e${power}`) >= rough) ?? 10;
  // Spelling a tick out gives 0.3 where multiplying gives 0.30000000000000004.
  const at = (count: number) => Number(`${count * digit}e${power}`);
  const [near, far] = [Math.round(least / at(1)), Math.round(most / at(1))];
  const [first, last] = [at(near) > least ? near - 1 : near, at(far) < most ? far + 1 : far];
  const largest = Math.max(-least, most);
  const areYears = least >= 1800 && most <= 2200;
  const inMillions = power >= 5 && largest >= 1e6 && isPlain(largest);
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => {
    const value = at(first + index);
    const text = inMillions && value !== 0 ? `${numberText(value / 1e6)}M` : numberText(value);
    return { value, text: areYears ? String(value) : text };
  });
  return { low: at(first), high: at(last), ticks };
}

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
const STEPS = [
  ...[1, 5, 15, 30].map((count) => count * SECOND),
  ...[1, 5, 15, 30].map((count) => count * MINUTE),
  ...[1, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14].map((count) => count * DAY),
];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000];
const A_MONDAY = 4 * DAY;
const TIME_TICKS = 7;

/** Ticks on whole hours, days, Mondays, months or years. Times are read as UTC. */
export function timeScale(times: number[], areMonths = false): Scale {
  const [low, high] = extentOf(times);
  const areDays = times.every((time) => time % DAY === 0);
  const least = Math.max((high - low) / TIME_TICKS, areDays ? DAY : 0);
  const iso = (time: number) => new Date(time).toISOString();
  const ticks: Scale['ticks'] = [];

  const step = areMonths ? undefined : STEPS.find((each) => each >= least);
  if (step !== undefined) {
    const first = Math.ceil((low - A_MONDAY) / step) * step + A_MONDAY;
    for (let value = first; value <= high; value += step) {
      const [day, clock] = [iso(value).slice(0, 10), iso(value).slice(11, step < MINUTE ? 19 : 16)];
      const text = value % DAY === 0 ? day : value === first ? `${day} ${clock}` : clock;
      ticks.push({ value, text });
    }
    return { low, high, ticks };
  }

  const months = MONTH_STEPS.find((each) => each * 31 * DAY >= least) ?? 24_000;
  const start = Math.floor((new Date(low).getUTCFullYear() * 12) / months) * months;
  for (let month = start; ; month += months) {
    const value = new Date(0).setUTCFullYear(0, month);
    if (value > high) return { low, high, ticks };
    if (value >= low) ticks.push({ value, text: iso(value).slice(0, months < 12 ? 7 : 4) });
  }
}
