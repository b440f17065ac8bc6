import { expect, it } from 'vitest';
import { Wait } from '../../engine/outcomes.ts';
import { wait } from './wait.ts';

it.each([
  [{ duration: 0 }, 1000],
  [{ duration: '5m' }, 301_000],
  [{ until: 0 }, 0],
  [{ until: '2030-01-31T09:00:00Z' }, Date.UTC(2030, 0, 31, 9)],
  [{ until: '2030-01-31T09:00+01:00' }, Date.UTC(2030, 0, 31, 8)],
])('given %j, waits until %i', async (input, time) => {
  expect(await wait.run(wait.input.parse(input), { now: () => 1000 })).toStrictEqual(
    new Wait(time),
  );
});

it.each([
  [{}, 'needs either'],
  [{ duration: 1, until: 1 }, 'and not both'],
  [{ until: '2030-01-31T09:00:00' }, 'must be a time with its zone'],
  [{ until: '2030-02-31T09:00:00Z' }, 'must be a time with its zone'],
])('refuses %j', (input, message) => expect(() => wait.input.parse(input)).toThrow(message));
