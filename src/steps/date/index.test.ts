import { describe, expect, it } from 'vitest';
import { stepBench } from '../testing/bench.ts';
import { dateSteps } from './index.ts';

const now = () => Date.parse('2026-10-06T22:30:00Z');
const warsaw = stepBench(dateSteps, { now, timeZone: 'Europe/Warsaw' });
const convert = (date, more = {}) => warsaw.run('/date/convert', { date, ...more });
const add = (amount, unit) => ({ op: 'add', amount, unit });

describe('reading', () => {
  it("shows 10:00Z on 6 October as 12:00 in Warsaw, and in UTC without a flow's zone", async () => {
    const input = { date: '2026-10-06T10:00Z', format: 'HH:mm' };
    expect(await warsaw.run('/date/convert', input)).toBe('12:00');
    expect(await stepBench(dateSteps, { now }).run('/date/convert', input)).toBe('10:00');
  });

  it.each([
    '2026-10-06 12:00:00',
    '20261006T100000Z',
    '2026-10-06 05:00:00 -0500',
    '2026-10-06T19:00[Asia/Tokyo]',
    '2026/10/6 12:00',
    '6.10.2026, 12:00',
    'Tue, 06 Oct 2026 10:00:00 GMT',
    'Tue Oct 06 2026 12:00:00 GMT+0200 (Central European Summer Time)',
    'October 6th, 2026 at 12\u202fPM',
    '06-OCT-2026 6:00 a.m. EDT',
    'Tue Oct  6 10:00:00 UTC 2026',
    '2026年10月6日 12:00',
    1791280800,
    '1791280800000',
  ])('reads %s', async (date) => {
    expect(await convert(date)).toBe('2026-10-06T12:00:00+02:00');
  });

  it.each([
    ['now', {}, '2026-10-07T00:30:00+02:00'],
    ['today', {}, '2026-10-07'],
    [' ', {}, null],
    ['2026-10-06-05:00', {}, '2026-10-06'],
    ['2026-10-06', { inputFormat: 'dd.MM.yy' }, '2026-10-06'],
    [20261006, {}, '2026-10-06'],
    ['31/10/2026', {}, '2026-10-31'],
    ['01/02/2026', { inputFormat: 'mdy' }, '2026-01-02'],
    ['06.10.69', { inputFormat: 'dd.MM.yy' }, '1969-10-06'],
    ['3. März 2026', { locale: 'de' }, '2026-03-03'],
    [46205, { inputFormat: 'serial' }, '2026-07-02'],
    ['2026-10-06', { timezone: 'Pacific/Honolulu' }, '2026-10-06'],
    ['2026-10-06 12:00', { timezone: 'Asia/Kolkata' }, '2026-10-06T15:30:00+05:30'],
    ['2026-10-06 12:00', { inputTimezone: 'UTC' }, '2026-10-06T14:00:00+02:00'],
    ['2026-10-06T10:00:00.123456Z', {}, '2026-10-06T12:00:00.123456+02:00'],
    ['2026-10-25 02:30', { clockChange: 'later' }, '2026-10-25T02:30:00+01:00'],
    ['2026-03-29 02:30', { clockChange: 'later' }, '2026-03-29T03:30:00+02:00'],
  ])('reads %s with %j', async (date, more, expected) => {
    expect(await convert(date, more)).toBe(expected);
  });

  it.each([
    ['01/02/2026', 'Set "inputFormat" to dmy or mdy'],
    ['2026-02-29', 'not a day of the calendar'],
    ['2026-10-06 25:00', 'no clock shows'],
    ['2026-10-06 13:00 PM', 'no clock shows'],
    ['2026-10-06 12:00 IST', 'not a date in a known spelling'],
    ['6/10/26', 'not a date in a known spelling'],
    [2026100612, 'could mean several dates'],
    [46205, 'could mean several dates'],
    ['2026-03-29 02:30', 'is skipped in Europe/Warsaw'],
    ['2026-10-25 02:30', 'happens twice in Europe/Warsaw'],
  ])('refuses %s', async (date, message) => {
    await expect(convert(date)).rejects.toThrow(message);
  });
});

describe('changing and writing', () => {
  it.each([
    ['2026-03-28 12:00', add(1, 'day'), '2026-03-29T12:00:00+02:00'],
    ['2026-03-28 12:00', add(24, 'hour'), '2026-03-29T13:00:00+02:00'],
    ['2026-03-28 02:30', add(1, 'day'), '2026-03-29T03:30:00+02:00'],
    ['2026-10-24 02:30', add(1, 'day'), '2026-10-25T02:30:00+02:00'],
    ['2026-01-31', add(1, 'month'), '2026-02-28'],
    ['2024-02-29', { op: 'subtract', unit: 'year' }, '2023-02-28'],
    ['2026-11-01', { op: 'startOf', unit: 'week' }, '2026-10-26'],
    ['2026-11-15', { op: 'endOf', unit: 'quarter' }, '2026-12-31'],
    ['2026-10-25 12:00', { op: 'endOf', unit: 'day' }, '2026-10-25T23:59:59.999+01:00'],
    ['2026-10-25T01:30Z', { op: 'startOf', unit: 'hour' }, '2026-10-25T02:00:00+01:00'],
  ])('changes %s by %j', async (date, change, expected) => {
    expect(await convert(date, { changes: [change] })).toBe(expected);
  });

  it('refuses half a month, and a year of five digits', async () => {
    await expect(convert('now', { changes: [add(0.5, 'month')] })).rejects.toThrow('whole number');
    await expect(convert('now', { changes: [add(1e15, 'year')] })).rejects.toThrow('1 to 9999');
  });

  it.each([
    ["EEE, d MMM yyyy 'at' h:mm a xx", 'en', 'Fri, 1 Jan 2027 at 2:05 PM +0100'],
    ['YYYY-MM-DDTHH:mm:ssZ', 'en', '2027-01-01T14:05:00+01:00'],
    ["RRRR-'W'ww 'Q'Q", 'en', '2026-W53 Q1'],
    ['d MMMM', 'pl', '1 stycznia'],
    ['MMMM', 'pl', 'styczeń'],
    ['unix', 'en', 1798808700],
  ])('writes %s in %s', async (format, locale, expected) => {
    expect(await convert('2027-01-01 14:05', { format, locale })).toBe(expected);
  });

  it.each([
    ['dd/mm/yyyy', 'mixes up MM'],
    ['HH:MM', 'mixes up MM'],
    ['hh:mm', 'counts hours to 12'],
    ['%d', 'has a %'],
    ['d of MMMM', "'single quotes'"],
  ])('refuses the pattern %s', async (format, message) => {
    await expect(convert('now', { format })).rejects.toThrow(message);
  });
});

it.each([
  ['2026-03-28 12:00', '2026-03-29 12:00', { unit: 'day' }, 1],
  ['2026-03-28 12:00', '2026-03-29 12:00', { unit: 'hour' }, 23],
  ['2026-10-06 10:00', '2026-10-06 08:30', { unit: 'hour', exact: true }, -1.5],
  ['2026-10-06 23:00', '2026-10-07', {}, 1],
  ['2026-10-01', 'now', {}, 6],
  ['2000-10-08', 'today', { unit: 'year' }, 25],
  [null, 'now', {}, null],
])('counts from %s to %s with %j', async (from, to, more, expected) => {
  expect(await warsaw.run('/date/difference', { from, to, ...more })).toBe(expected);
});

describe('a column', () => {
  const column = (dates, more = {}) =>
    warsaw.rows('/date/convert-column', { table: dates.map((d) => ({ d })), field: 'd', ...more });

  it('takes the order of day and month from the row that proves it', async () => {
    expect(await column(['01/02/2026', null, '01/31/2026'], { as: 'iso' })).toEqual([
      { d: '01/02/2026', iso: '2026-01-02' },
      { d: null, iso: null },
      { d: '01/31/2026', iso: '2026-01-31' },
    ]);
    await expect(column(['31/01/2026', '01/31/2026'])).rejects.toThrow('Row 2 of column "d"');
  });

  it('skips what is no date if asked to, but never what is ambiguous', async () => {
    const skipping = { skipBadDates: true };
    expect(await column(['n/a', '6.10.2026'], skipping)).toEqual([
      { d: null },
      { d: '2026-10-06' },
    ]);
    await expect(column(['01/02/2026'], skipping)).rejects.toThrow('dmy or mdy');
  });

  it('counts until another column or one date, and names a misspelt column', async () => {
    const table = [{ due: '2026-09-30', paid: '2026-10-02' }];
    const until = (to) => warsaw.rows('/date/difference-column', { table, from: 'due', to });
    expect(await until('paid')).toMatchObject([{ days: 2 }]);
    expect(await until('today')).toMatchObject([{ days: 7 }]);
    await expect(until('payd')).rejects.toThrow('Did you mean "paid"?');
  });
});
