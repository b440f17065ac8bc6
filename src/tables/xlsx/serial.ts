/* A spreadsheet's date is a count of days. It has no time zone, so all of this works in UTC. */

export interface DateFormat {
  shows: 'date' | 'datetime' | 'time' | 'duration';
  hasFraction?: boolean;
  /** It puts a T between date and time, as ISO does. */
  hasT?: boolean;
}

const DAY = 86_400_000;
const START_1900 = Date.UTC(1899, 11, 30);
const START_1904 = Date.UTC(1904, 0, 1);
/** Excel counts a 29 February 1900, which never was. Programs disagree on the days before it. */
const FIRST_SOUND_DAY = 61;
const END = Date.UTC(10_000, 0, 1);
/** A time of day with more days than this is a date whose format hides it. */
const MOST_DAYS_OF_DURATION = 3650;

function clock(milliseconds: number): string {
  const hours = String(Math.floor(Math.abs(milliseconds) / 3_600_000)).padStart(2, '0');
  const rest = new Date(Math.abs(milliseconds) % DAY).toISOString().slice(13, 23);
  return `${milliseconds < 0 ? '-' : ''}${hours}${rest.replace('.000', '')}`;
}

/**
 * `2026-07-02`, `2026-07-02 14:30:00`, `14:30:00` or `36:00:00`. A time that the format hides is
 * kept. Undefined for a number that is no date.
 */
export function serialToText(
  serial: number,
  { shows, hasFraction, hasT }: DateFormat,
  is1904: boolean,
): string | undefined {
  const unit = hasFraction ? 1 : 1000;
  const count = Math.round((serial * DAY) / unit) * unit;
  const isClock =
    shows === 'time' ? serial < MOST_DAYS_OF_DURATION : serial > 0 && serial < 1 && !is1904;
  if (!(Math.abs(count) < END)) return undefined;
  if (shows === 'duration' || isClock) return clock(count);
  if (serial === 0 && !is1904) return shows === 'datetime' ? clock(0) : undefined;

  const leap = serial >= 1 && serial < FIRST_SOUND_DAY - 1 ? DAY : 0;
  const instant = count + (is1904 ? START_1904 : START_1900 + leap);
  if (instant >= END || instant < Date.UTC(1000, 0, 1)) return undefined;
  const [date = '', time = ''] = new Date(instant).toISOString().split(/[TZ]/);
  if (shows === 'date' && count % DAY === 0) return date;
  return `${date}${hasT ? 'T' : ' '}${time.replace('.000', '')}`;
}

const ISO = /^(\d{4}-\d\d-\d\d)(?:([T ])(\d\d:\d\d:\d\d))?$/;

/** The number and format that give just this text back, if there are any. */
export function textToSerial(text: string): { serial: number; format: DateFormat } | undefined {
  const [, date, between, time] = ISO.exec(text) ?? [];
  if (date === undefined) return undefined;
  const serial = (Date.parse(`${date}T${time ?? '00:00:00'}Z`) - START_1900) / DAY;
  const format: DateFormat = { shows: time ? 'datetime' : 'date', hasT: between === 'T' };
  const isSound = serial >= FIRST_SOUND_DAY && serialToText(serial, format, false) === text;
  return isSound ? { serial, format } : undefined;
}

/** A strict workbook writes its dates in ISO. They read like those of any other. */
export function isoToSerial(text: string): number | undefined {
  const [, date = '1899-12-30', time = '00:00:00'] =
    /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::[\d.]+)?)?Z?$/.exec(text) ?? ['', 'none'];
  const [hours = 0, minutes = 0, seconds = 0] = time.split(':').map(Number);
  const days = (Date.parse(`${date}T00:00:00Z`) - START_1900) / DAY;
  if (Number.isNaN(days) || (days >= 1 && days < FIRST_SOUND_DAY)) return undefined;
  return days + (hours * 3600 + minutes * 60 + seconds) / 86_400;
}
