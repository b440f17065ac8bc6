import { expect, it } from 'vitest';
import { inProcessSandbox } from '../steps/sandbox/testing/in-process.ts';
import { Halted, resolve, Skipped } from './resolve.ts';

const sandbox = inProcessSandbox();
const call = { runId: 'run', signal: new AbortController().signal };

function scope(asked = []) {
  return {
    input: { name: 'Ann', list: [1, 2] },
    variables: { api: { url: 'here' } },
    async step(id) {
      asked.push(id);
      if (id === 'skipped') throw new Skipped(id);
      if (id === 'halted') throw new Halted();
      return id === 'empty' ? null : { id };
    },
    evaluate: (source, data) => sandbox.run({ kind: 'expression', source, data }, call),
  };
}

it.each([
  [
    { a: [{ $input: '$.list[1]' }, 'b'], $other: 1 },
    { a: [2, 'b'], $other: 1 },
  ],
  [{ $input: null }, { name: 'Ann', list: [1, 2] }],
  [{ $step: 'a', path: 'id' }, 'a'],
  [{ $step: 'empty', path: '$.a.b' }, null],
  [{ $variable: '$.api.url', default: 'no' }, 'here'],
  [{ $variable: 'toString', default: { $input: 'name' } }, 'Ann'],
  [{ $literal: { $input: 'name' } }, { $input: 'name' }],
  [{ $if: 0, then: 'yes', else: 'no' }, 'yes'],
  [{ $if: { $input: 'missing' }, then: 'yes', else: 'no' }, 'no'],
  [{ $if: null, then: 'yes' }, null],
  [{ $coalesce: [null, { $step: 'skipped' }, { $step: 'empty' }, false, 1] }, false],
  [{ $expr: '{ n: input.list.length, at: variables.api.url } // why' }, { n: 2, at: 'here' }],
  [{ $expr: 'input.missing' }, null],
  [{ $template: '{{input.name}}: {{ steps.a }} {{ steps.empty }}{{ 0 }}' }, 'Ann: {"id":"a"} 0'],
  [{ $template: '{{ "{{" }} no holes }}' }, '{{ no holes }}'],
])('resolves %j to %j', async (value, result) => {
  expect(await resolve(value, scope())).toEqual(result);
});

it('asks only for the steps that $if and $coalesce need', async () => {
  const asked = [];
  const [a, b, c] = ['a', 'b', 'c'].map(($step) => ({ $step }));
  await resolve({ $if: true, then: { $coalesce: [a, b] }, else: c }, scope(asked));
  expect(asked).toEqual(['a']);
});

it('names a variable that has no value', async () => {
  await expect(resolve({ $variable: 'key' }, scope())).rejects.toThrow(
    'The variable "key" has no value and no default.',
  );
});

it('ranks a halt above a skip, and a skip above an error, whichever comes first', async () => {
  const parts = [{ $input: 'missing' }, { $step: 'skipped' }];
  await expect(resolve(parts, scope())).rejects.toBeInstanceOf(Skipped);
  const halting = { $if: { $coalesce: [[...parts, { $step: 'halted' }]] } };
  await expect(resolve(halting, scope())).rejects.toBeInstanceOf(Halted);
});

it('treats __proto__ as a key like any other', async () => {
  const value = await resolve(JSON.parse('{"__proto__":{"a":{"$input":"name"}}}'), scope());
  expect(JSON.stringify(value)).toBe('{"__proto__":{"a":"Ann"}}');
});
