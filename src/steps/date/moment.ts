import { DAY, type ZoneClock } from '../../flow/zone-clock.ts';
import type { Change, Unit } from './inputs.ts';

/** A point in time, or a day of the calendar, as the clocks of one zone show it. */
export interface Moment {
  /** Milliseconds since 1970. Of a day, its start. */
  time: number;
  clock: ZoneClock;
  isDay: boolean;
  /** The digits after the milliseconds, which are only handed on. */
  finer: string;
}

const LENGTHS = { second: 1000, minute: 60_000, hour: 3_600_000, day: DAY, week: 7 * DAY };
const MONTHS = { month: 1, quarter: 3, year: 12 };

const inMonths = (unit: Unit): unit is keyof typeof MONTHS => unit in MONTHS;
const lengthOf = (unit: Unit) => (inMonths(unit) ? MONTHS[unit] * 30.436875 * DAY : LENGTHS[unit]);
const isElapsed = (unit: Unit) => lengthOf(unit) < DAY;
const floor = (value: number, step: number) => Math.floor(value / step) * step;
const wallOf = ({ clock, time }: Moment) => clock.wallAt(time);

/** Unlike `Date.UTC`, it takes the year 26 at its word. Months count from 0, and may overflow. */
export const midnight = (year: number, month: number, day: number) =>
  new Date(0).setUTCFullYear(year, month, day);

function later(wall: number, amount: number, unit: Unit): number {
  if (!inMonths(unit)) return wall + amount * LENGTHS[unit];
  const date = new Date(wall);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + amount * MONTHS[unit]];
  const day = Math.min(midnight(year, month, date.getUTCDate()), midnight(year, month + 1, 0));
  return day + wall - floor(wall, DAY);
}

/** Hours and less are time that passes. Days and more move the calendar and keep the time of day. */
function add(moment: Moment, amount: number, unit: Unit): Moment {
  if (isElapsed(unit)) {
    return { ...moment, time: moment.time + Math.round(amount * lengthOf(unit)), isDay: false };
  }
  if (amount === 0) return moment;
  const wall = later(wallOf(moment), amount, unit);
  return { ...moment, time: moment.clock.timeAt(moment.isDay ? floor(wall, DAY) : wall) };
}

function firstDay(wall: number, unit: Unit, weekStart: number): number {
  const date = new Date(wall);
  if (inMonths(unit))
    return midnight(date.getUTCFullYear(), floor(date.getUTCMonth(), MONTHS[unit]), 1);
  return floor(wall, DAY) - (unit === 'week' ? (date.getUTCDay() + 7 - weekStart) % 7 : 0) * DAY;
}

/** Where the unit around a moment starts, or with `next` the one after it. */
function border(moment: Moment, unit: Unit, weekStart: number, next = 0): number {
  const wall = wallOf(moment);
  if (!isElapsed(unit))
    return moment.clock.timeAt(later(firstDay(wall, unit, weekStart), next, unit));
  return moment.time - wall + floor(wall, lengthOf(unit)) + next * lengthOf(unit);
}

/** `weekStart` is 0 for Sunday and 1 for Monday. */
export function changed(moment: Moment, { op, amount = 1, unit }: Change, weekStart = 1): Moment {
  if (op === 'add' || op === 'subtract') return add(moment, op === 'add' ? amount : -amount, unit);
  const plain = { ...moment, finer: '', isDay: moment.isDay && !isElapsed(unit) };
  if (op === 'startOf') return { ...plain, time: border(moment, unit, weekStart) };
  const last = { ...plain, time: border(moment, unit, weekStart, 1) - 1 };
  return last.isDay ? { ...last, time: border(last, 'day', weekStart) } : last;
}

/**
 * How many units can be added to `from` without passing `to`. If either is a day, days and more
 * are counted on the calendar, whatever the other's time of day.
 */
export function between(from: Moment, to: Moment, unit: Unit, exact = false): number {
  const asDay = (moment: Moment) => ({ ...moment, time: border(moment, 'day', 1), isDay: true });
  const inDays = (from.isDay || to.isDay) && !isElapsed(unit);
  const [start, { time: end }] = inDays ? [asDay(from), asDay(to)] : [from, to];
  const sign = end < start.time ? -1 : 1;
  const left = (count: number) => sign * (end - add(start, sign * count, unit).time);

  let count = Math.floor(left(0) / lengthOf(unit));
  while (left(count) < 0) count--;
  while (left(count + 1) >= 0) count++;
  const rest = exact ? left(count) / (left(count) - left(count + 1)) : 0;
  return 0 + sign * (count + rest);
}
