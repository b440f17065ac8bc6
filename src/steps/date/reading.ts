import { typeName, type Json } from '../../flow/json.ts';
import { isTimeZone } from '../../flow/time-zone.ts';
import { DAY, ZoneClock } from '../../flow/zone-clock.ts';
import type { Settings } from './inputs.ts';
import { midnight, type Moment } from './moment.ts';
import { patternReader } from './pattern.ts';
import { readDate, tidy, type Written } from '../../tables/date-text.ts';

/** All that dates need of a step's context. */
export interface DateContext {
  timeZone: string | undefined;
  now: () => number;
}

/** Its message completes a sentence about the value: `is not a date`. */
export class DateFault extends Error {
  constructor(
    message: string,
    /** It is a date, but a setting must say which. */
    readonly isAmbiguous = false,
  ) {
    super(message);
  }
}

const NOT_A_DATE =
  'is not a date in a known spelling. Set "inputFormat" to a pattern such as dd.MM.yy HH:mm, or "locale" to the language of its month names.';
const DAY_AND_HOUR = /^20\d\d(?:0[1-9]|1[0-2])(?:[0-2]\d|3[01])(?:[01]\d|2[0-3])$/;
const SPREADSHEET_EPOCH = midnight(1899, 11, 30);

/** Reads values as moments in the zone of the result. An empty one is no date, and no fault. */
export function dateReader(settings: Settings, context: DateContext) {
  const { inputFormat: format = '', locale = 'en', clockChange } = settings;
  const clock = ZoneClock.of(settings.timezone ?? context.timeZone);
  const assumed = ZoneClock.of(settings.inputTimezone ?? context.timeZone);
  const order = format === 'dmy' || format === 'mdy' ? format : undefined;
  const isNamed = ['', 'dmy', 'mdy', 'ymd', 'iso', 'unix', 'unixMs', 'serial'].includes(format);
  const byPattern = isNamed ? undefined : patternReader(format, locale);
  const at = (time: number, finer = ''): Moment => ({ time, clock, isDay: false, finer });
  const onDay = (wall: number): Moment => ({ ...at(clock.timeAt(wall)), isDay: true });

  function timeAt(wall: number, local: ZoneClock): number {
    const times = local.timesAt(wall);
    if (times.length === 1) return times[0] ?? NaN;
    const either = [wall - local.offsetAt(wall - DAY), wall - local.offsetAt(wall + DAY)];
    if (clockChange) return clockChange === 'earlier' ? Math.min(...either) : Math.max(...either);
    const how = times.length > 0 ? 'happens twice' : 'is skipped';
    throw new DateFault(
      `${how} in ${local.timeZone}, where the clocks change then. Set "clockChange" to earlier or later.`,
      true,
    );
  }

  function fromWritten({ year, month, day, time, offset, zone }: Written): Moment {
    const start = midnight(year, month - 1, day);
    if (new Date(start).getUTCMonth() !== month - 1 || new Date(start).getUTCDate() !== day)
      throw new DateFault('is not a day of the calendar. Check the order of day and month.');
    if (!time) return onDay(start);
    const { hour, minute, second, fraction } = time;
    const sinceMidnight =
      ((hour * 60 + minute) * 60 + second) * 1000 + Number(fraction.slice(0, 3).padEnd(3, '0'));
    if (!(sinceMidnight <= DAY) || minute > 59 || second > 59 || Number.isNaN(offset))
      throw new DateFault('has a time that no clock shows.');
    if (zone !== undefined && !isTimeZone(zone)) throw new DateFault('names an unknown time zone.');
    const wall = start + sinceMidnight;
    const local = zone === undefined ? assumed : ZoneClock.of(zone);
    const finer = fraction.slice(3).replace(/0+$/, '');
    return at(offset === undefined ? timeAt(wall, local) : wall - offset, finer);
  }

  function fromNumber(text: string): Moment | undefined {
    const digits = /^-?(\d+)(?:\.\d+)?$/.exec(text)?.[1]?.length;
    if (digits === undefined || byPattern) return undefined;
    if (format === 'unix') return at(Math.round(Number(text) * 1000));
    if (format === 'unixMs') return at(Math.round(Number(text)));
    if (format === 'serial') {
      const wall = SPREADSHEET_EPOCH + Math.round(Number(text) * 86_400) * 1000;
      return wall % DAY === 0 ? onDay(wall) : at(timeAt(wall, assumed));
    }
    // With these lengths, the other unit would mean January 1970 or a time beyond the year 30,000.
    if ((digits === 10 && !DAY_AND_HOUR.test(text)) || digits === 13)
      return at(Math.round(+text * (digits === 10 ? 1000 : 1)));
    if (/^(?:19|20)\d{6}$/.test(text)) return undefined;
    throw new DateFault(
      'is a number that could mean several dates. Set "inputFormat" to unix, unixMs, serial or a pattern.',
    );
  }

  function fromText(text: string): Moment {
    // ISO is what other date steps give, so it is understood beside any pattern.
    const mayDetect =
      !byPattern || (/^\d{4}-\d\d-\d\d(?:T|$)/.test(text) && !/^y+-d/i.test(format));
    const written = byPattern?.(text) ?? (mayDetect ? readDate(text, order, locale) : undefined);
    if (written === 'ambiguous')
      throw new DateFault(
        'may have the day or the month first. Set "inputFormat" to dmy or mdy.',
        true,
      );
    if (written) return fromWritten(written);
    throw new DateFault(byPattern ? `does not fit the pattern "${format}".` : NOT_A_DATE);
  }

  const now = context.now();
  return (value: Json): Moment | null => {
    if (value === null) return null;
    if (typeof value !== 'string' && typeof value !== 'number')
      throw new DateFault(`is ${typeName(value)}, not a date.`);
    const text = tidy(String(value));
    if (text === '') return null;
    if (text.length > 100) throw new DateFault(NOT_A_DATE);
    if (/^now$/i.test(text)) return at(now);
    if (/^today$/i.test(text)) return onDay(Math.floor(clock.wallAt(now) / DAY) * DAY);
    return withinYears(fromNumber(text) ?? fromText(text));
  };
}

const [FIRST, LAST] = [midnight(1, 0, 1), midnight(10_000, 0, 1)];

export function withinYears(moment: Moment): Moment {
  const wall = moment.clock.wallAt(moment.time);
  if (wall >= FIRST && wall < LAST) return moment;
  throw new DateFault('leads to a date outside the years 1 to 9999.');
}
