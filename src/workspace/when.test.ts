import fc from 'fast-check';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { OPERATORS } from '../flow/conditions.ts';
import { stepsUsed } from '../flow/references.ts';
import { checksIn, takesValue, whenOf } from './when.ts';

const text = fc.string({
  unit: fc.constantFrom('a', 'é', ' ', '"', '\\', '.', '§', '¤', '$&', ' && ', ')'),
});
const keys = fc.array(fc.oneof(text, fc.nat(9)), { maxLength: 3 });
const check = fc
  .record({
    subject: fc
      .tuple(
        fc.oneof(
          text.map((id) => ['steps', id]),
          fc.constantFrom(['input'], ['variables']),
        ),
        keys,
      )
      .map((parts) => parts.flat()),
    operator: fc.constantFrom(...OPERATORS),
    value: fc.oneof(text, fc.constantFrom(true, null, -1.5, 0, 1e21)),
  })
  .map((row) => ({ ...row, value: takesValue(row) ? row.value : '' }));

it('reads back the rows that it wrote, whatever text is in them, and wires only their steps', () => {
  fc.assert(
    fc.property(fc.array(check, { minLength: 1, maxLength: 3 }), (checks) => {
      const when = whenOf(checks);
      expect(checksIn(when)).toEqual(checks);
      expect(stepsUsed(when)).toEqual(
        checks.flatMap(({ subject: [root, id] }) => (root === 'steps' ? id : [])),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

it.each([
  ['gt', ['n'], 2, true],
  ['eq', ['n'], '3', false],
  ['contains', ['tags'], 'b', true],
  ['contains', ['none', 'deep'], 'b', false],
  ['matches', ['name'], '^A', true],
  ['exists', ['none', 'deep', 0], '', false],
  ['notExists', ['blank'], '', true],
])('means by %s of %j and %j that it is %j', (operator, path, value, holds) => {
  const input = { n: 3, tags: ['a', 'b'], name: 'Ann', blank: '' };
  const { $expr } = whenOf([{ subject: ['input', ...path], operator, value }]);
  expect(runInNewContext($expr, { input }) ?? false).toBe(holds);
});

it('reads an expression that a person wrote as rows only if they say the same', () => {
  expect(checksIn({ $expr: 'steps.overdue.rowCount > 0' })).toEqual([
    { subject: ['steps', 'overdue', 'rowCount'], operator: 'gt', value: 0 },
  ]);
  for (const $expr of [
    'input.a > 1 || input.b > 2',
    'input.a > 1 + 1',
    'input.a > 1 &&',
    'inputs.a > 1',
    '',
  ])
    expect(checksIn({ $expr })).toBeUndefined();
});
