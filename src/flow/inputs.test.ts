import { expect, it } from 'vitest';
import { parametersOf, usesWhole, withDefaults } from './inputs.ts';

const schema = { properties: { a: { default: 1 }, constructor: {} }, required: ['constructor'] };

it('lists what a flow declares, and then what it only uses', () => {
  const output = [{ $input: '$.b[0]' }, { $expr: 'input.a + input.c + variables.v' }];
  const flow = { steps: [], inputSchema: schema, output };
  const names = (kind) => parametersOf(flow, kind).map(({ name }) => name);
  expect([names('input'), names('variables')]).toEqual([['a', 'constructor', 'b', 'c'], ['v']]);
});

it.each([{ inputSchema: schema }, { schemas: { properties: { input: schema } } }])(
  'fills in defaults and names what is missing (%#)',
  (declaration) => {
    const flow = { steps: [], ...declaration };
    expect(withDefaults(flow, 'input', {})).toEqual({ values: { a: 1 }, missing: ['constructor'] });
    expect(withDefaults(flow, 'input', { a: null }).values).toEqual({ a: null });
  },
);

it.each([
  [{ $input: '$' }, true],
  [{ $expr: 'input[variables.key]' }, true],
  [{ $expr: 'variables.all ? input : null' }, true],
  [{ $expr: '({ input: input.a })' }, false],
])('tells whether %j takes the whole input', (output, whole) => {
  expect(usesWhole({ steps: [], output }, 'input')).toBe(whole);
});
