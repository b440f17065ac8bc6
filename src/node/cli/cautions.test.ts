import { expect, it } from 'vitest';
import { catalogue } from '../../steps/catalogue.ts';
import { cautionsFor, conditionsInText, unheeded } from './cautions.ts';

const using = (input, rest = {}) => ({
  millrace: 1,
  steps: [{ id: 'a', component: 'noop', input }],
  ...rest,
});

it('names the flag for an input or variable that a step will miss', () => {
  const flow = using({ file: { $input: 'file' }, to: [{ $variable: '$.mail.host' }] });
  expect(cautionsFor(flow, {})).toEqual([
    expect.stringContaining('--file file=PATH'),
    expect.stringContaining('--var mail=VALUE'),
  ]);
  expect(cautionsFor(flow, { input: { file: null }, variables: { mail: {} } })).toEqual([]);
  expect(cautionsFor(flow, { from: { run: 'earlier' } })).toEqual([]);
});

it.each([
  ['a default', using({ $variable: 'x', default: 1 })],
  ['a branch', using({ $if: { $input: 'x' }, then: { $input: 'x' }, else: 1 })],
  ['an expression', using({ $expr: 'input.x ?? 1' })],
  ['a schema', using({ $input: 'x' }, { inputSchema: { properties: { x: { default: 1 } } } })],
  ['a variant', using({ $variable: 'x' }, { variants: [{ name: 'v', variables: { x: 1 } }] })],
])('says nothing of a missing value that %s covers', (_, flow) => {
  expect(cautionsFor(flow, {})).toEqual([]);
});

it('says when a file runs nothing for want of its first line', () => {
  const flow = using({}, { millrace: undefined });
  expect(cautionsFor(flow, {})).toEqual([expect.stringContaining('"millrace: 1"')]);
  expect(cautionsFor({ ...flow, output: { $step: 'a' } }, {})).toEqual([]);
  expect(cautionsFor({ ...flow, steps: [{ ...flow.steps[0], mustExecute: true }] }, {})).toEqual(
    [],
  );
});

it('points out a condition that is mere text, in sub-flows too', () => {
  const guarded = (id, when) => ({ id, component: 'noop', when });
  const body = { $literal: { steps: [guarded('inner', 'false')] } };
  const steps = [
    guarded('text', 'input.n > 5'),
    guarded('sound', { $expr: 'input.n > 5' }),
    { id: 'loop', component: '/flow/each', input: { items: [], flow: body } },
  ];
  expect(conditionsInText({ millrace: 1, steps }, catalogue)).toEqual([
    expect.stringContaining('when: { $expr: "input.n > 5" }'),
    expect.stringContaining('Step "inner" always runs'),
  ]);
});

it('lists what differs from the start of a known run', async () => {
  const input = { month: 3, byDefault: true, file: { name: 'march.csv', size: 9 } };
  const known = { flow: using(1), given: { input, variables: { url: 'a=b', tries: 2 } } };
  const same = { input: '{"month":3}', file: ['file=gone/march.csv'], var: ['url=a=b', 'tries=2'] };
  expect(await unheeded(known, using(1, { description: 'New' }), same)).toEqual([]);
  expect(await unheeded(known, undefined, {})).toEqual([]);
  const other = { input: '{"month":4}', file: ['file=april.csv'], var: ['url=c', 'tries=2'] };
  expect(await unheeded(known, using(2), other)).toEqual([
    'flow',
    '--input',
    '--file file',
    '--var url',
  ]);
});
