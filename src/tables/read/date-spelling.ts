import type { DateOrder } from '../choices.ts';
import { hourOfDay, tidy } from '../date-text.ts';
import { serialToText } from '../xlsx/serial.ts';

/** The ISO text of a date in each order that makes it a real one. */
export interface DateReadings extends Partial<Record<DateOrder, string>> {
  hasShortYear?: boolean;
  isDotted?: boolean;
  /** Such as 26-01-31, where the year may well stand first. */
  isDashed?: boolean;
  /** Such as 10.11.12, which might as well be a version or a sort code. */
  mayBeCode?: boolean;
}

/** In English, German, French, Spanish, Italian, Dutch and Portuguese. */
const MONTHS = [
  'january januar jänner janvier enero gennaio januari janeiro',
  'february februar février febrero febbraio februari fevereiro',
  'march märz mrz mars marzo maart mrt março',
  'april avril abril aprile',
  'may mai mayo maggio mei maio',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august août agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember décembre diciembre dicembre dezembro',
];
const MONTH_BY_NAME = new Map(
  MONTHS.flatMap((names, at) =>
    names
      .split(' ')
      .flatMap((name) => [name, name.slice(0, 3), name.slice(0, 4)])
      .filter((name) => name !== 'jui')
      .map((name) => [name, at + 1] as const),
  ),
);

const ISO = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[-+]\d\d(?::?\d\d)?)?)?$/;
const TIME =
  /(?:,? (?:at )?|T)(\d\d?):([0-5]\d)(?::([0-5]\d)(\.\d+)?)?(?: ?([ap])\.?m\.?)?(?: ?(?:(?:UTC|GMT)?([-+]\d\d):?(\d\d)|(Z|UTC|GMT)))?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const NUMERIC = /^(\d{1,2}|\d{4})([-/]|\. ?)(\d\d?)\2(\d{1,2}|\d{4})\.?$/;
const EAST_ASIAN = /^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]$/;
const DAY_FIRST =
  /^(\d\d?)(?:st|nd|rd|th|er|\.)?(?: de |[-/ ])?(\p{L}{3,10})\.?(?: de |, |[-/ ])?(\d\d|\d{4})$/u;
const MONTH_FIRST = /^(\p{L}{3,10})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d\d|\d{4})$/u;
const LONGEST = 60;

const two = (number: number | string) => String(number).padStart(2, '0');

function exists(year: number, month: number, day: number): boolean {
  if (month < 1 || month > 12 || day < 1) return false;
  return day <= 28 || new Date(Date.UTC(year, month - 1, day)).getUTCDate() === day;
}

function iso(yearText: string, month: number, dayText: string, time: string): string | undefined {
  const written = Number(yearText);
  const year = yearText.length === 2 ? written + (written < 50 ? 2000 : 1900) : written;
  // Databases mark "no end" with the year 9999.
  const isLikely = (year >= 1600 && year < 2200) || year === 9999;
  if (!isLikely || dayText.length > 2 || !exists(year, month, Number(dayText))) return undefined;
  return `${year}-${two(month)}-${two(dayText)}${time}`;
}

function timeText(parts: RegExpExecArray): string | undefined {
  const [, hour, minute = '', second = '00', fraction = '', half, zoneHour, zoneMinute, utc] =
    parts;
  const hours = hourOfDay(Number(hour), half);
  if (!(hours < 24)) return undefined;
  const zone = utc ? 'Z' : zoneHour ? `${zoneHour}:${zoneMinute ?? '00'}` : '';
  return ` ${two(hours)}:${minute}:${second}${fraction}${zone}`;
}

const inAnyOrder = (text: string | undefined, more?: DateReadings): DateReadings | undefined =>
  text === undefined ? undefined : { dmy: text, mdy: text, ymd: text, ...more };

function numeric(parts: RegExpExecArray, time: string): DateReadings | undefined {
  const [, first = '', mark, middle = '', last = ''] = parts;
  if (first.length === 4) {
    const mayBeCode = mark === '.' && !time && middle.length + last.length < 4;
    return inAnyOrder(iso(first, Number(middle), last, time), { mayBeCode });
  }
  const hasShortYear = last.length < 4;
  const [dmy, mdy] = [
    iso(last, Number(middle), first, time),
    iso(last, Number(first), middle, time),
  ];
  const ymd = hasShortYear ? iso(first, Number(middle), last, time) : undefined;
  if (!(dmy ?? mdy ?? ymd)) return undefined;
  const mayBeCode = hasShortYear && !time && (mark !== '/' || !(dmy ?? mdy));
  const isDotted = mark?.startsWith('.');
  return { dmy, mdy, ymd, hasShortYear, mayBeCode, isDotted, isDashed: mark === '-' };
}

/**
 * Undefined unless the cell is a date, with or without a time. ISO text stays as it is. Nothing
 * here knows of time zones: an offset is kept, and never applied.
 */
export function dateReadings(cell: string): DateReadings | undefined {
  if (ISO.test(cell)) {
    const isReal = exists(parseInt(cell), Number(cell.slice(5, 7)), Number(cell.slice(8, 10)));
    return isReal ? { dmy: cell, mdy: cell, ymd: cell } : undefined;
  }
  if (cell.length > LONGEST) return undefined;
  const whole = tidy(cell).replace(WEEKDAY, '');
  // Padding is no other spelling.
  if (ISO.test(whole)) return dateReadings(whole) && inAnyOrder(cell);
  const clock = TIME.exec(whole);
  const time = clock ? timeText(clock) : '';
  if (time === undefined) return undefined;
  const text = whole.slice(0, clock?.index).replace(EAST_ASIAN, '$1/$2/$3');

  const figures = NUMERIC.exec(text);
  if (figures) return numeric(figures, time);
  const [, day = '', name = '', year = ''] =
    DAY_FIRST.exec(text.replace(MONTH_FIRST, '$2 $1 $3')) ?? [];
  const month = MONTH_BY_NAME.get(name.toLowerCase());
  const hasShortYear = year.length === 2;
  const mayBeCode = hasShortYear && !/[-/ ]/.test(text);
  return inAnyOrder(month ? iso(year, month, day, time) : undefined, { hasShortYear, mayBeCode });
}

/** A date written as one number, 20260131 or a spreadsheet's 46053. Never taken for one unasked. */
export function countedDate(cell: string, is1904 = false): string | undefined {
  const text = cell.trim().replace(',', '.');
  if (/^\d{8}$/.test(text))
    return iso(text.slice(0, 4), Number(text.slice(4, 6)), text.slice(6), '');
  if (!/^[1-9]\d{4}(?:\.\d+)?$/.test(text)) return undefined;
  return serialToText(Number(text), { shows: 'date' }, is1904);
}
