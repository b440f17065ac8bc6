import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { expect, it } from 'vitest';
import { between, dateConverter, dateReader } from './calculate.ts';

const RUNS = { seed: 4, numRuns: Number(process.env.RUNS ?? 150) };
// Clocks that change at midnight, by half an hour, and by a whole day.
const zone = fc.constantFrom(
  'Europe/Warsaw',
  'America/Santiago',
  'Australia/Lord_Howe',
  'Pacific/Apia',
);
const unit = fc.constantFrom('year', 'month', 'week', 'day', 'hour', 'minute');

/** Within two days of a change of the clocks. */
const moment = fc
  .tuple(zone, fc.integer({ min: 1985, max: 2020 }), fc.integer({ min: -192, max: 192 }))
  .map(([timeZone, year, quarters]) => {
    const start = Temporal.ZonedDateTime.from({ timeZone, year, month: 7, day: 1 });
    return (start.getTimeZoneTransition('next') ?? start).add({ minutes: quarters * 15 });
  });

const converted = (at, value, conversion) =>
  dateConverter(conversion, { timeZone: at.timeZoneId, now: () => 0 })(value);

it('adds and finds the start of a day as Temporal does', () => {
  fc.assert(
    fc.property(moment, unit, fc.integer({ min: -3, max: 3 }), (at, unit, amount) => {
      const after = (change) =>
        converted(at, at.epochMilliseconds, {
          inputFormat: 'unixMs',
          format: 'unixMs',
          changes: [change],
        });
      const sum = at.add({ [`${unit}s`]: amount });
      expect(after({ op: 'add', amount, unit })).toBe(sum.epochMilliseconds);
      expect(after({ op: 'startOf', unit: 'day' })).toBe(at.startOfDay().epochMilliseconds);
    }),
    RUNS,
  );
});

it('reads back what it wrote, in any pattern that has the offset', () => {
  const format = fc.constantFrom('iso', 'EEEE, d MMMM yyyy h:mm:ss.SSS a XXX', 'yyyyMMddHHmmssxx');
  fc.assert(
    fc.property(moment, format, fc.constantFrom('en', 'fr', 'pl'), (at, format, locale) => {
      const text = converted(at, at.epochMilliseconds, { inputFormat: 'unixMs', format, locale });
      const back = converted(at, text, { inputFormat: format, format: 'unixMs', locale });
      expect(back).toBe(at.epochMilliseconds);
    }),
    RUNS,
  );
});

it('counts as many units as can be added without passing the end', () => {
  fc.assert(
    fc.property(moment, unit, fc.integer({ min: 0, max: 20_000 }), (at, unit, hours) => {
      const end = at.add({ hours }).epochMilliseconds;
      const read = dateReader({ inputFormat: 'unixMs' }, { timeZone: at.timeZoneId, now: () => 0 });
      const count = between(read(at.epochMilliseconds), read(end), unit);
      expect(at.add({ [`${unit}s`]: count }).epochMilliseconds).toBeLessThanOrEqual(end);
      expect(at.add({ [`${unit}s`]: count + 1 }).epochMilliseconds).toBeGreaterThan(end);
    }),
    RUNS,
  );
});
