import { describe, expect, it } from 'vitest';
import { renameSteps, stepsUsed } from './references.ts';
import { splitTemplate } from './script.ts';

describe('the steps that a value uses', () => {
  it.each([
    [{ a: [{ $step: 'x', path: 'y' }] }, ['x']],
    [{ $if: { $step: 'x' }, then: { $step: 'y' }, else: { $step: 'z' } }, ['x', 'y', 'z']],
    [{ $variable: 'v', default: { $step: 'x' } }, ['x']],
    [{ $literal: { $step: 'x' } }, []],
    ['steps.x and {{ steps.y }}', []],
    [{ $expr: 'steps.x.n + steps["a b"] + steps?.größe + steps\n.z' }, ['x', 'a b', 'größe', 'z']],
    [{ $expr: '`${steps.x} steps.no` + "steps.no" + /steps.no/ // steps.no' }, ['x']],
    [{ $expr: '({ steps: input.steps.no, ...steps.x })' }, ['x']],
    [{ $template: 'steps.no {{ steps.x }}/{{ steps.y / 2 }}/' }, ['x', 'y']],
  ])('of %j are %j', (value, ids) => expect(stepsUsed(value)).toEqual(ids));
});

describe('a rename', () => {
  const rename = (id) => (id === 'old' ? 'new "one"' : id);
  it.each([
    [
      { $step: 'old', path: 'old' },
      { $step: 'new "one"', path: 'old' },
    ],
    [
      { $expr: 'steps.old.old + steps.older' },
      { $expr: 'steps["new \\"one\\""].old + steps.older' },
    ],
    [
      { $template: 'steps.old {{steps.old}} {{ o' },
      { $template: 'steps.old {{steps["new \\"one\\""]}} {{ o' },
    ],
    [{ $literal: { $step: 'old' } }, { $literal: { $step: 'old' } }],
  ])('turns %j into %j', (value, renamed) => expect(renameSteps(value, rename)).toEqual(renamed));

  it.each(['a-b', '1st', 'a\\b', 'a}}b', "it's", '__proto__'])('keeps the wire to %j', (id) => {
    const value = [{ $expr: 'steps.old' }, { $template: '{{ steps.old }}' }];
    expect(stepsUsed(renameSteps(value, () => id))).toEqual([id, id]);
  });
});

describe('a template', () => {
  it('has holes that may hold braces and strings', () => {
    expect(splitTemplate('a}} {{ f({b:{c:"}}"}}) }}!')).toEqual([
      { text: 'a}} ' },
      { script: ' f({b:{c:"}}"}}) ' },
      { text: '!' },
    ]);
  });

  it('keeps the rest of a hole that is never closed', () => {
    expect(splitTemplate('a {{ b } c')).toEqual([{ text: 'a ' }, { unclosed: ' b } c' }]);
  });
});
