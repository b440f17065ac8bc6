import { expect, it } from 'vitest';
import { objection } from './conditions.ts';
import { when } from './testing/recipes.ts';

const input = {
  n: 5,
  zero: 0,
  digits: '5',
  blank: '',
  none: null,
  tags: ['a'],
  to: { city: 'Oslo' },
};

it.each([
  ['n', 'eq', 5, true],
  ['digits', 'eq', 5, false],
  ['digits', 'neq', 5, true],
  ['absent', 'eq', null, false],
  ['n', 'gt', 5, false],
  ['n', 'gte', 5, true],
  ['n', 'lt', 6, true],
  ['n', 'lte', 4, false],
  ['digits', 'gt', 1, false],
  ['none', 'lt', 1, false],
  ['to.city', 'contains', 'sl', true],
  ['tags', 'contains', 'a', true],
  ['n', 'contains', 5, false],
  ['to.city', 'matches', '^O.+o$', true],
  ['n', 'matches', '5', false],
  ['zero', 'exists', undefined, true],
  ['blank', 'exists', undefined, false],
  ['none.deeper', 'notExists', undefined, true],
  ['constructor', 'exists', undefined, false],
  ['tags.length', 'eq', 1, true],
  ['tags.0', 'eq', 'a', true],
])('finds that %s %s %j is %s', (field, operator, value, holds) => {
  expect(objection([when(field, operator, value)], input) === undefined).toBe(holds);
});

it.each([
  [when('n', 'gt', 9), 'needs that n is greater than 9, but it is 5.'],
  [when('absent', 'eq', 'x'), 'needs that absent is "x", but it is empty.'],
  [when('n', 'gtt', 1), 'has the unknown operator "gtt". Did you mean "gt"?'],
  [when('digits', 'matches', '('), 'has the pattern "(", which is not a regular expression.'],
])('words the first condition that is not met', (condition, words) => {
  expect(objection([when('n', 'exists'), condition, when('n', 'eq', 0)], input)).toBe(words);
});
