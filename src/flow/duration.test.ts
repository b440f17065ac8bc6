import { expect, it } from 'vitest';
import { durationSchema, milliseconds } from './duration.ts';

it.each([
  [250, 250],
  ['250', 250],
  ['250ms', 250],
  ['1.5 s', 1500],
  ['5m', 300_000],
  ['1h 30m', 5_400_000],
  ['2d', 172_800_000],
])('reads %j as %i ms', (duration, ms) => {
  expect(milliseconds(durationSchema.parse(duration))).toBe(ms);
});

it.each([-1, '', 'soon', '5 months', '1M', '1,5s', '-5s', '1h30', '40000d', true])(
  'refuses %j',
  (duration) => expect(() => durationSchema.parse(duration)).toThrow('must be a duration'),
);
