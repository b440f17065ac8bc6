import { namesIn } from './date-names.ts';

export type DayOrder = 'dmy' | 'mdy';

/** What a text says, before anyone has checked that the calendar has such a day. */
export interface Written {
  year: number;
  month: number;
  day: number;
  time?: { hour: number; minute: number; second: number; fraction: string };
  /** Milliseconds ahead of UTC. */
  offset?: number;
  /** An IANA name. */
  zone?: string;
}

const ZONE = String.raw`(?<offset>Z|UTC?|GMT|(?:UTC|GMT)?[+−-]\d\d?(?::?\d\d){0,2}|[ECMP][SD]T|[WCE]ES?T)`;
const TIME = new RegExp(
  String.raw`(?:T|,? (?:at )?)(?<hour>\d\d?)(?::(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)?|(?= ?[ap]\.?m))` +
    String.raw`(?: ?(?<half>[ap])\.?m\.?)?(?: ?${ZONE})?(?: \([^()]*\))?(?:\[(?<zone>[\w/+-]+)\])?$`,
  'i',
);
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)?(?!\d)|$)/;
/** As `date` and C's `ctime` write it, with the year at the end. */
const YEAR_AFTER_TIME = /^(\w{3} \w{3} \d\d?)( \d\d:\d\d:\d\d(?: \S+)?)( \d{4})$/;
/** XML Schema lets a day have an offset. It stays that day. */
const DAY_WITH_OFFSET = /^(\d{4}-\d\d-\d\d)(?:Z|[+-]\d\d:\d\d)$/;
const YEAR_FIRST = /^(\d{4})([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/;
const DAY_THEN_NAME =
  /^(?<day>\d\d?)(?:st|nd|rd|th|er|\.)?[ /-]?(?:of |de )?(?<name>[\p{L}\p{M}]+)\.?,?[ /-]?(?:de )?(?<year>\d{4})$/iu;
const NAME_THEN_DAY =
  /^(?<name>[\p{L}\p{M}]+)\.?[ /-](?<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[ /-])(?<year>\d{4})$/iu;

/** Those of mail headers, and Europe's. Others, such as IST, mean several zones. */
const HOURS_AHEAD: Record<string, number> = {
  ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 },
  ...{ WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3 },
};

/** NaN for an offset that no clock has. */
export function readOffset(text: string): number {
  const [, sign, hours = HOURS_AHEAD[text.toUpperCase()] ?? 0, minutes = 0, seconds = 0] =
    /([+−-])(\d\d?):?(\d\d)?:?(\d\d)?$/.exec(text) ?? [];
  if (Number(hours) > 18 || Number(minutes) > 59 || Number(seconds) > 59) return NaN;
  const size = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1000;
  return sign === undefined || sign === '+' ? size : 0 - size;
}

/** NaN for 13 PM. */
export function hourOfDay(hour: number, half: string | undefined): number {
  if (half === undefined) return hour;
  return hour < 1 || hour > 12 ? NaN : (hour % 12) + (/^p/i.test(half) ? 12 : 0);
}

export const tidy = (text: string) => text.trim().replace(/\s+/g, ' ');

/** Reads the common spellings. One such as 01/02/2026 is `ambiguous` without an order. */
export function readDate(
  given: string,
  order?: DayOrder,
  locale = 'en',
): Written | 'ambiguous' | undefined {
  const usual = given
    .replace(YEAR_AFTER_TIME, '$1$3$2')
    .replace(DAY_WITH_OFFSET, '$1')
    .replace(/^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]/, '$1-$2-$3');
  const text = usual.replace(COMPACT, (_, ...[year, month, day, hour, minute, second]: string[]) =>
    hour
      ? `${year}-${month}-${day}T${hour}:${minute}:${second ?? '00'}`
      : `${year}-${month}-${day}`,
  );
  const clock = TIME.exec(text);
  const date = readDay(text.slice(0, clock?.index), order, locale);
  if (typeof date !== 'object' || !clock?.groups) return date;
  const { hour, minute = 0, second = 0, fraction = '', half, offset, zone } = clock.groups;
  return {
    ...date,
    time: { hour: hourOfDay(Number(hour), half), minute: +minute, second: +second, fraction },
    offset: offset === undefined ? undefined : readOffset(offset),
    zone,
  };
}

/** The order that a text such as 31/01/2026 proves. */
export function orderShown(text: string): DayOrder | undefined {
  const [, first, second] = /^\s*(\d\d?)[-/] ?(\d\d?)[-/] ?\d{4}/.exec(text) ?? [];
  if (Number(first) > 12 === Number(second) > 12) return undefined;
  return Number(first) > 12 ? 'dmy' : 'mdy';
}

function readDay(text: string, order: DayOrder | undefined, locale: string) {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return { year: Number(iso[1]), month: Number(iso[3]), day: Number(iso[4]) };

  const numeric = YEAR_LAST.exec(text);
  if (numeric) {
    const [first, second, year] = [Number(numeric[1]), Number(numeric[3]), Number(numeric[4])];
    // Nobody writes the month first with dots.
    const meant = order ?? (numeric[2] === '.' ? 'dmy' : orderShown(text));
    if (!meant && first !== second && first <= 12) return 'ambiguous';
    return meant === 'mdy'
      ? { year, month: first, day: second }
      : { year, month: second, day: first };
  }

  const named = (part: string) => DAY_THEN_NAME.exec(part) ?? NAME_THEN_DAY.exec(part);
  const withoutWeekday = text.replace(/^[\p{L}\p{M}-]+\.?,? /u, '');
  const { year, name = '', day } = (named(text) ?? named(withoutWeekday))?.groups ?? {};
  const month = namesIn(locale).monthCalled(name);
  return month === undefined ? undefined : { year: Number(year), month, day: Number(day) };
}
