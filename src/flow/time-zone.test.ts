import { expect, it } from 'vitest';
import { checkFlow } from './check.ts';

const problems = (timezone) =>
  checkFlow({ millrace: 1, timezone, steps: [] }, new Map()).map(({ message }) => message);

it.each(['UTC', 'Europe/Warsaw', 'Asia/Kolkata', 'US/Eastern', 'Etc/GMT+5'])('takes %s', (name) => {
  expect(problems(name)).toEqual([]);
});

it.each([
  ['Europe/Warsow', 'Did you mean "Europe/Warsaw"?'],
  ['new york', 'Did you mean "America/New_York"?'],
  ['BST', 'such as Europe/Paris or UTC.'],
  ['+01:00', 'such as Europe/Paris or UTC.'],
])('refuses %s', (name, advice) => {
  expect(problems(name)[0].slice(-advice.length)).toBe(advice);
});
