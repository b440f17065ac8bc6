import { DAY } from '../../flow/zone-clock.ts';
import { midnight, type Moment } from './moment.ts';
import { namesIn } from '../../tables/date-names.ts';
import { hourOfDay, readOffset, tidy, type Written } from '../../tables/date-text.ts';

interface Shown {
  wall: Date;
  moment: Moment;
  names: ReturnType<typeof namesIn>;
  hasDay: boolean;
}

/** How a part of a pattern is written; and what it matches and means when read. */
type Token = [write: (shown: Shown) => string | number, matches?: string, means?: string];

const pad = (value: number, width = 2) => String(value).padStart(width, '0');
const weekday = (wall: Date) => (wall.getUTCDay() + 6) % 7;
const thursdayOf = (wall: Date) => new Date(+wall + (3 - weekday(wall)) * DAY);
const weekOf = (thursday: Date) =>
  Math.floor((+thursday - midnight(thursday.getUTCFullYear(), 0, 1)) / DAY / 7) + 1;
const WORD = String.raw`[\p{L}\p{M}-]+?\.?`;
const OFFSET = String.raw`Z|[+-]\d\d(?::?\d\d){0,2}`;

export function offsetText({ clock, time }: Moment, colon = ':'): string {
  const offset = clock.offsetAt(time);
  const size = new Date(Math.abs(offset)).toISOString().slice(11, 19).replace(/:00$/, '');
  return (offset < 0 ? '-' : '+') + size.replaceAll(':', colon);
}

function numbered(letter: string, means: string, value: (wall: Date) => number) {
  const short: Token = [({ wall }) => value(wall), '\\d\\d?', means];
  const long: Token = [({ wall }) => pad(value(wall)), '\\d\\d', means];
  return { [letter]: short, [letter + letter]: long };
}

const month = (width: 'short' | 'long'): Token => [
  ({ wall, names, hasDay }) =>
    (hasDay ? names.monthsOfDays : names.months)[width][wall.getUTCMonth()] ?? '',
  WORD,
  'name',
];

const TOKENS: Record<string, Token | undefined> = {
  yyyy: [({ wall }) => pad(wall.getUTCFullYear(), 4), '\\d{4}', 'year'],
  yy: [({ wall }) => pad(wall.getUTCFullYear() % 100), '\\d\\d', 'shortYear'],
  ...numbered('M', 'month', (wall) => wall.getUTCMonth() + 1),
  MMM: month('short'),
  MMMM: month('long'),
  ...numbered('d', 'day', (wall) => wall.getUTCDate()),
  EEE: [({ wall, names }) => names.weekdays.short[weekday(wall)] ?? '', WORD, 'weekday'],
  EEEE: [({ wall, names }) => names.weekdays.long[weekday(wall)] ?? '', WORD, 'weekday'],
  ...numbered('H', 'hour', (wall) => wall.getUTCHours()),
  ...numbered('h', 'hour', (wall) => wall.getUTCHours() % 12 || 12),
  a: [({ wall }) => (wall.getUTCHours() < 12 ? 'AM' : 'PM'), '[ap]\\.?m\\.?', 'half'],
  ...numbered('m', 'minute', (wall) => wall.getUTCMinutes()),
  ...numbered('s', 'second', (wall) => wall.getUTCSeconds()),
  SSS: [({ wall }) => pad(wall.getUTCMilliseconds(), 3), '\\d{1,9}', 'fraction'],
  XXX: [({ moment }) => offsetText(moment).replace(/^\+00:00$/, 'Z'), OFFSET, 'offset'],
  xx: [({ moment }) => offsetText(moment, ''), OFFSET, 'offset'],
  VV: [({ moment }) => moment.clock.timeZone, '[\\w/+-]+', 'zone'],
  Q: [({ wall }) => Math.floor(wall.getUTCMonth() / 3) + 1],
  ww: [({ wall }) => pad(weekOf(thursdayOf(wall)))],
  RRRR: [({ wall }) => pad(thursdayOf(wall).getUTCFullYear(), 4)],
};

/** As Moment.js and spreadsheets spell them. */
const ALIASES: Record<string, string> = {
  ...{ YYYY: 'yyyy', YY: 'yy', DD: 'dd', D: 'd' },
  ...{ ddd: 'EEE', dddd: 'EEEE', A: 'a', Z: 'XXX' },
};

function partsOf(pattern: string) {
  const refusal = (why: string) => new Error(`The date pattern "${pattern}" ${why}`);
  if (pattern.includes('%')) throw refusal('has a %. Write a pattern like yyyy-MM-dd HH:mm:ss.');
  const parts = [...pattern.matchAll(/'((?:[^']|'')+)'|''|([A-SU-Za-z])\2*|[^]/g)].map(
    ([text, quoted, letter]) => {
      if (text === "'") throw refusal("has a ' that is not closed. For an apostrophe, write ''.");
      if (!letter) return (quoted ?? text).replaceAll("''", "'");
      const name = ALIASES[text] ?? text;
      const token = TOKENS[name];
      if (token) return { name, token };
      throw refusal(
        `has "${text}", which means nothing there. Write a pattern like yyyy-MM-dd HH:mm:ss, and put words in 'single quotes'.`,
      );
    },
  );
  const names = parts.flatMap((part) => (typeof part === 'string' ? [] : part.name)).join(' ');
  if (!names) throw refusal('has no part of a date. Write a pattern like yyyy-MM-dd HH:mm:ss.');
  if (/[yd] m+(?! s)\b|^m+ [yd]/.test(names) || /h+:MM?(?!M)/i.test(pattern.replace(/:m/g, '')))
    throw refusal('mixes up MM, which is the month, and mm, which is the minute.');
  if (names.includes('h') && !names.includes('a'))
    throw refusal('counts hours to 12. Add a for AM or PM, or write HH to count to 24.');
  return parts;
}

export function patternWriter(pattern: string, locale: string): (moment: Moment) => string {
  const parts = partsOf(pattern);
  const names = namesIn(locale);
  const hasDay = parts.some((part) => typeof part !== 'string' && part.token[2] === 'day');
  return (moment) => {
    const shown = { wall: new Date(moment.clock.wallAt(moment.time)), moment, names, hasDay };
    return parts.map((part) => (typeof part === 'string' ? part : part.token[0](shown))).join('');
  };
}

export function patternReader(pattern: string, locale: string) {
  const meanings: string[] = [];
  const source = partsOf(tidy(pattern)).map((part) => {
    if (typeof part === 'string') return part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
    const [, matches, means] = part.token;
    if (!means || meanings.includes(means))
      throw new Error(`The date pattern "${pattern}" cannot be read with "${part.name}" there.`);
    meanings.push(means);
    return `(?<${means}>${matches})`;
  });
  if (!/year/i.test(meanings.join()))
    throw new Error(`The date pattern "${pattern}" needs a year, as yyyy or yy, to be read.`);
  const expression = new RegExp(`^${source.join('')}$`, 'iu');

  return (text: string): Written | undefined => {
    const found = expression.exec(text)?.groups;
    if (!found) return undefined;
    const { year, shortYear, name, month = 1, day = 1, offset, zone } = found;
    const { hour, half, minute = 0, second = 0, fraction = '' } = found;
    const time = {
      hour: hourOfDay(Number(hour), half),
      minute: +minute,
      second: +second,
      fraction,
    };
    return {
      year: year ? +year : 1969 + ((Number(shortYear) + 31) % 100),
      month: name ? (namesIn(locale).monthCalled(name) ?? NaN) : +month,
      day: +day,
      time: hour === undefined ? undefined : time,
      offset: offset === undefined ? undefined : readOffset(offset),
      zone,
    };
  };
}
