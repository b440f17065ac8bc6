import { isoTimeOf } from './iso-time.ts';
import { dateReadings } from './read/date-spelling.ts';

/* A file's dates are read into ISO, while people go on typing them as the file has them. */

const ISO_DAY = /^\d{4}-\d\d-\d\d(?!\d)/;
/** A quick look, which spares most keys the rest: two figures, after a weekday and a month at most. */
const MAY_BE_DATE = /^\s*(?:[^\s\d/-]{3,11}[\s/-]+){0,2}\d{1,4}\D{1,18}\d/;
const OFFSET = /(?:Z|[-+]\d\d:\d\d)$/;

export const isIsoDate = (text: string): boolean => text[4] === '-' && ISO_DAY.test(text);

/** A filter asks about its one value for every row. */
let last = { text: '', meanings: [] as string[] };

/** In ISO, what a date in another spelling may mean: two dates for 01/02/2026, and none for a word. */
export function meaningsOf(text: string): string[] {
  if (text === last.text) return last.meanings;
  const readings = !isIsoDate(text) && MAY_BE_DATE.test(text) ? dateReadings(text) : undefined;
  if (!readings) return [];
  const { dmy, mdy, ymd, isDotted, isDashed } = readings;
  const ways = isDotted ? [dmy ?? mdy ?? ymd] : [dmy, mdy, isDashed ? ymd : (dmy ?? mdy ?? ymd)];
  last = { text, meanings: [...new Set(ways)].filter((way) => way !== undefined) };
  return last.meanings;
}

/** The text, or the ISO date that it spells beyond doubt. */
export function inIso(text: string): string {
  const [only = text, other] = meaningsOf(text);
  return other === undefined ? only : text;
}

/** Whether one is an ISO date, and the other may or may not be that date. */
export const mayBeSameDate = (a: string, b: string): boolean =>
  isIsoDate(a) ? meaningsOf(b).includes(a) : isIsoDate(b) && meaningsOf(a).includes(b);

/** Two ISO dates as values that are ordered as they are in time. */
export function inTimeOrder(a: string, b: string): [string | number, string | number] {
  const mayBeShifted =
    a.length > 16 && (a.length !== b.length || a.at(-1) !== 'Z' || b.at(-1) !== 'Z');
  if (mayBeShifted && OFFSET.test(a) && OFFSET.test(b)) {
    const [x, y] = [isoTimeOf(a), isoTimeOf(b)];
    if (x && y) return [x.time, y.time];
  }
  return a[10] === b[10] ? [a, b] : [a.replace(' ', 'T'), b.replace(' ', 'T')];
}
