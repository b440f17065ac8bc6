import type { Json } from '../../flow/json.ts';
import { DAY, ZoneClock } from '../../flow/zone-clock.ts';
import { asText, YEAR_FIRST } from '../compare.ts';
import { isoTimeOf } from '../iso-time.ts';
import { numberIn } from './arithmetic.ts';
import { Unfit, type Calculation } from './formula.ts';

const FIRST_DAY = Date.parse('0000-01-01');
const LAST_DAY = Date.parse('9999-12-31');

const dayAt = (time: number) => new Date(time).toISOString().slice(0, 10);

/** Operations on calendar days. A time with an offset is on the day that it has in the zone. */
export function dateOperations(timeZone: string | undefined) {
  const clock = ZoneClock.of(timeZone);

  function dayOf(cell: Json, isValue = false): string {
    const read = isoTimeOf(cell);
    if (read) return read.isZoned ? dayAt(clock.wallAt(read.time)) : read.day;
    throw new Unfit(`is not a date. Dates must be ${YEAR_FIRST}`, isValue);
  }

  return {
    daysBetween: (): Calculation => (cell, value) =>
      (Date.parse(dayOf(value, true)) - Date.parse(dayOf(cell))) / DAY,
    addDays: (): Calculation => (cell, value) => {
      const day = dayOf(cell);
      const days = numberIn(value, true);
      const time = Date.parse(day) + days * DAY;
      if (!Number.isInteger(days) || time < FIRST_DAY || time > LAST_DAY) {
        throw new Unfit('is not a whole number of days that leads to a date. Correct it.', true);
      }
      const read = isoTimeOf(cell);
      if (!read?.isZoned) return dayAt(time) + asText(cell).slice(10);
      return new Date(clock.timeAt(clock.wallAt(read.time) + days * DAY)).toISOString();
    },
    date: (): Calculation => (cell) => dayOf(cell),
    month: (): Calculation => (cell) => dayOf(cell).slice(0, 7),
    year: (): Calculation => (cell) => Number(dayOf(cell).slice(0, 4)),
  };
}
