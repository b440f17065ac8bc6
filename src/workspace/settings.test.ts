import { expect, it } from 'vitest';
import * as Y from 'yjs';
import { checkFlow } from '../flow/check.ts';
import { catalogue } from '../steps/catalogue.ts';
import {
  declareInput,
  renameInput,
  typeOfInput,
  undeclareInput,
  withType,
} from './declared-inputs.ts';
import { runInputsOf } from './run-inputs.ts';
import { alone, code, merge, pair } from './testing/peers.ts';
import { addVariant, removeVariant, renameVariant, updateVariant } from './variants.ts';

const flowOf = (peer) => peer.flow.snapshot.flow;
const set = (peer, id, change) =>
  peer.flow.updateStep(peer.key(id), (step) => ({ ...step, ...change(step) }));
const status = (input) => ({ component: '/code', input, done: [{ operator: 'exists' }] });

it('keeps the first variant that each of two people adds, and edits to them afterwards', () => {
  const [ann, ben] = pair([code('a')]);
  for (const [peer, name] of [
    [ann, 'rush'],
    [ben, 'slow'],
  ]) {
    addVariant(peer.flow);
    renameVariant(peer.flow, 0, name);
    set(peer, 'a', () => ({ variants: [name] }));
  }
  merge(ann, ben);
  expect(ann.step('a').variants.toSorted()).toEqual(['rush', 'slow']);
  const [first, second] = flowOf(ann).variants.map(({ name }) => name);

  const rows = ['x', 'y'].map((field) => ({ field, operator: 'exists' }));
  updateVariant(ann.flow, 1, { priority: 2, conditions: [rows[0]] });
  updateVariant(ben.flow, 1, { variables: { fee: 5 }, conditions: [rows[1]] });
  removeVariant(ben.flow, 0);
  merge(ann, ben);
  expect(flowOf(ann)).toEqual(flowOf(ben));
  expect(flowOf(ann).variants).toEqual([
    { name: second, priority: 2, variables: { fee: 5 }, conditions: expect.arrayContaining(rows) },
  ]);
  expect(ann.step('a').variants).not.toContain(first);
  expect(checkFlow(flowOf(ann), catalogue)).toEqual([]);
});

it('renames a variant in its steps, and leaves a step of a removed one in none', () => {
  const variants = [{ name: 'rush' }, { name: 'slow' }];
  const ann = alone([code('a', {}, { variants: ['rush'] }), code('b')], { variants });
  renameVariant(ann.flow, 0, 'fast');
  expect(ann.step('a').variants).toEqual(['fast']);
  removeVariant(ann.flow, 0);
  expect([ann.step('a').variants, ann.step('b').variants]).toEqual([[], undefined]);
  ann.flow.history.undo();
  ann.flow.history.undo();
  expect(flowOf(ann)).toMatchObject({ variants, steps: [{ variants: ['rush'] }, {}] });
});

it('asks for an input that only chooses the variant, and not for what a variant sets', () => {
  const conditions = [{ field: 'order.total', operator: 'gt', value: 5 }];
  const ann = alone([code('a', { data: { $variable: 'fee' } })], {
    variants: [{ name: 'big', conditions, variables: { fee: 1 } }],
  });
  expect(runInputsOf(flowOf(ann), catalogue)).toMatchObject([
    { name: 'order', kind: 'input' },
    { name: 'fee', required: false },
  ]);
});

it('merges edits to different settings of one step, and to the code of its fallback', () => {
  const onError = { action: 'fallback', component: '/code', input: { source: 'middle' } };
  const [ann, ben] = pair([
    code('a', {}, { onError, retry: { maxRetries: 1 }, status: status({ source: 'x' }) }),
  ]);
  const failed = [{ operator: 'notExists' }];
  set(ann, 'a', (step) => ({
    retry: { ...step.retry, jitter: 0.5 },
    status: { ...step.status, failed },
  }));
  set(ben, 'a', (step) => ({
    retry: { ...step.retry, maxDelay: '1m' },
    status: { ...step.status, every: '2s' },
  }));
  const source = (peer) => peer.flow.textAt(peer.key('a'), ['onError', 'input', 'source']);
  expect(source(ann)).toBeInstanceOf(Y.Text);
  source(ann).insert(0, 'start ');
  source(ben).insert(6, ' end');
  merge(ann, ben);
  expect(ben.step('a')).toMatchObject({
    retry: { maxRetries: 1, jitter: 0.5, maxDelay: '1m' },
    status: { failed, every: '2s' },
    onError: { input: { source: 'start middle end' } },
  });
});

it('follows a renamed step into status checks and test cases, but not into a flow that is written out', () => {
  const body = { $literal: { steps: [code('a')], output: { $step: 'a' } } };
  const ann = alone(
    [
      code('a', {}, { status: status({ source: 'x', data: { $expr: 'steps.a.id' } }) }),
      { id: 'a/b', component: '/flow/call', input: { flow: body, input: { $step: 'a' } } },
    ],
    { test: { cases: [{ name: 'a', mocks: { a: 1, 'a:status': 2, 'a/b/a': 3 } }] } },
  );
  ann.flow.renameStep(ann.key('a'), 'job');
  expect(ann.step('job').status.input.data).toEqual({ $expr: 'steps.job.id' });
  expect(ann.step('a/b').input).toEqual({ flow: body, input: { $step: 'job' } });
  expect(flowOf(ann).test.cases).toEqual([
    { name: 'a', mocks: { job: 1, 'job:status': 2, 'a/b/a': 3 } },
  ]);
});

it("cuts a deleted step out of others' compensations", () => {
  const compensate = { component: '/code', input: { source: 'x', data: { $step: 'a' } } };
  const ann = alone([code('a'), code('b', {}, { compensate })]);
  ann.flow.removeSteps([ann.key('a')]);
  expect(ann.step('b').compensate).toEqual({ component: '/code', input: { source: 'x' } });
});

it('keeps the required inputs that two people declare at once, and leaves nothing once they are gone', () => {
  const [ann, ben] = pair([]);
  declareInput(ann.flow, 'n', { schema: { type: 'number' }, required: true });
  declareInput(ben.flow, 'who', { required: true });
  merge(ann, ben);
  expect(flowOf(ann).inputSchema.required.toSorted()).toEqual(['n', 'who']);
  expect(flowOf(ann).inputSchema.properties).toEqual({ n: { type: 'number' }, who: {} });
  for (const name of ['n', 'who']) undeclareInput(ann.flow, name);
  expect(flowOf(ann).inputSchema).toBeUndefined();
});

it('declares an input where a Stepflow file keeps its schema', () => {
  const schemas = {
    type: 'object',
    properties: { input: { type: 'object' }, output: { type: 'string' } },
  };
  const ann = alone([], { millrace: undefined, schemas });
  declareInput(ann.flow, 'n', { schema: { type: 'number' } });
  expect(flowOf(ann).inputSchema).toBeUndefined();
  expect(flowOf(ann).schemas.properties).toEqual({
    input: { type: 'object', properties: { n: { type: 'number' } } },
    output: { type: 'string' },
  });
});

it('renames an input wherever the flow uses it', () => {
  const uses = (key, path, member) => [
    { $input: key },
    { $input: `${path}[0]` },
    { $template: `input.n {{ ${member} + input.nn }}` },
    { $literal: { $input: 'n' } },
  ];
  const ann = alone([code('a', { data: uses('n', '$.n', 'input.n') })], {
    inputSchema: { properties: { n: { type: 'number' } }, required: ['n'] },
    variants: [{ name: 'v', conditions: [{ field: 'n', operator: 'exists' }] }],
    output: { $expr: 'input.n' },
  });
  renameInput(ann.flow, 'n', 'a b');
  expect(flowOf(ann)).toMatchObject({
    inputSchema: { properties: { 'a b': { type: 'number' } }, required: ['a b'] },
    variants: [{ conditions: [{ field: 'a b' }] }],
    steps: [{ input: { data: uses('a b', '$["a b"]', 'input["a b"]') } }],
    output: { $expr: 'input["a b"]' },
  });
});

it.each([
  'any',
  'text',
  'number',
  'integer',
  'boolean',
  'date',
  'choice',
  'list',
  'object',
  'file',
])('reads the type %s back, with the description and without the old default', (type) => {
  const schema = withType({ type: 'string', default: 'x', description: 'Kept' }, type);
  expect([typeOfInput(schema), schema.description, schema.default]).toEqual([
    type,
    'Kept',
    undefined,
  ]);
});
