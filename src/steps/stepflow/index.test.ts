import { createHash } from 'node:crypto';
import { beforeEach, describe, expect, it } from 'vitest';
import { inputSchemaOf } from '../../engine/fields.ts';
import { step, World } from '../../engine/testing/world.ts';
import { catalogue } from '../catalogue.ts';
import { stepflowSteps } from './index.ts';

let world;

beforeEach(() => {
  world = new World();
  world.types.push(...stepflowSteps);
  world.boot();
});

const builtin = (name, input, id = name) => ({ id, component: `/builtin/${name}`, input });
const flowOf = (...steps) => ({ steps, output: { $step: steps.at(-1).id } });
const outputOf = async (...steps) => (await world.run(flowOf(...steps))).output;
const errorOf = async (...steps) => (await world.run(flowOf(...steps))).error;
const work = flowOf(step('work', { value: { $input: '$' }, effects: 'idempotent' }));
const values = () => world.calls.map(({ value }) => value);

it('has ten builtins, each under three names and with card text for an empty input', () => {
  expect(stepflowSteps).toHaveLength(10);
  for (const type of stepflowSteps) {
    const name = type.name.replace('/builtin/', '');
    for (const alias of [type.name, `/${name}`, name]) expect(catalogue.get(alias)).toBe(type);
    expect(type.describe({})).toBe('');
  }
});

it('ignores unknown inputs, and takes null for an optional one', async () => {
  const input = { user_prompt: 'Hi', system_instructions: null, tone: 'dry' };
  expect(await outputOf(builtin('create_messages', input))).toEqual({
    messages: [{ role: 'user', content: 'Hi' }],
  });
  expect(inputSchemaOf(catalogue.get('create_messages'))).toMatchObject({
    required: ['user_prompt'],
    properties: { system_instructions: { type: 'string' } },
  });
});

it('puts instructions before the prompt', async () => {
  const input = { user_prompt: 'Hi', system_instructions: 'Be brief' };
  const { messages } = await outputOf(builtin('create_messages', input));
  expect(messages.map(({ role }) => role)).toEqual(['system', 'user']);
});

it.each([[{ a: [1] }], [[1, 2]], ['text'], [false]])('passes %j through noop', async (value) => {
  expect(await outputOf(builtin('noop', value))).toEqual(value);
});

it('sleeps across a restart, to the time that it first set', async () => {
  await world.start(flowOf(builtin('sleep', { duration_ms: 5000, passthrough: 'x', more: 1 })));
  await world.untilStatus('sleep', 'waiting');
  world.clock.set(3000);
  const resumed = await world.restart();
  expect(await world.clock.skipAhead()).toBe(5000);
  expect((await world.outcome(resumed)).output).toEqual({ duration_ms: 5000, passthrough: 'x' });
});

describe('a blob', () => {
  const data = { z: 'é', a: [1, null] };
  const id = createHash('sha256').update('{"z":"é","a":[1,null]}').digest('hex');

  it('is named by the SHA-256 of its JSON, with the keys as they were written', async () => {
    expect(await outputOf(builtin('put_blob', { data }))).toEqual({ blob_id: id });
  });

  it.each([id, `sha256:${id}`])('is found as %s', async (blob_id) => {
    await world.blobs.putJson(data);
    expect(await outputOf(builtin('get_blob', { blob_id }))).toEqual({ data });
  });

  it('is refused if it is not JSON', async () => {
    const { id: blob_id } = await world.blobs.put(new TextEncoder().encode('a,b'));
    expect((await errorOf(builtin('get_blob', { blob_id }))).message).toContain('is not JSON');
  });

  it('must be a flow if it says so', async () => {
    const error = await errorOf(builtin('put_blob', { data: { steps: 1 }, blob_type: 'flow' }));
    expect(error.message).toContain('"data" is not a flow. "steps" must be a list');
  });
});

describe('eval', () => {
  const evaluating = (flow) => [
    builtin('put_blob', { data: { $literal: flow }, blob_type: 'flow' }),
    builtin('eval', { flow_id: { $step: 'put_blob', path: 'blob_id' }, input: 7 }),
  ];

  it('runs a stored flow lazily, even from a Millrace file', async () => {
    const inner = { ...work, steps: [step('unused'), ...work.steps] };
    const { output } = await world.run({ millrace: 1, ...flowOf(...evaluating(inner)) });
    expect(output).toEqual({
      result: { outcome: 'success', result: 7 },
      run_id: expect.stringMatching(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/),
    });
    expect(world.called).toEqual(['work']);
  });

  it('succeeds with the outcome of a flow that failed', async () => {
    world.fail('work');
    expect((await outputOf(...evaluating(work))).result).toEqual({
      outcome: 'failed',
      error: { code: 'COMPONENT_FAILED', message: 'work broke' },
    });
  });
});

describe('map', () => {
  const mapping = (items, max_concurrency?) =>
    builtin('map', { workflow: { $literal: work }, items, max_concurrency });

  it('gives the outcomes in item order, and counts them', async () => {
    world.handlers.work = (value) => (value === 2 ? Promise.reject(new Error('even')) : value);
    expect(await outputOf(mapping([1, 2, 3]))).toEqual({
      results: [
        { outcome: 'success', result: 1 },
        { outcome: 'failed', error: { code: 'COMPONENT_FAILED', message: 'even' } },
        { outcome: 'success', result: 3 },
      ],
      successful: 2,
      failed: 1,
    });
  });

  it('takes an empty list', async () => {
    expect(await outputOf(mapping([]))).toEqual({ results: [], successful: 0, failed: 0 });
  });

  it('keeps to its limit, and repeats no finished item after a crash', async () => {
    world.handlers.work = (value) => (value === 3 ? new Promise(() => undefined) : value);
    await world.start(flowOf(mapping([1, 2, 3, 4], 1)));
    await world.untilCalled('work', 3);
    delete world.handlers.work;
    expect((await world.outcome(await world.restart())).output.successful).toBe(4);
    expect(values()).toEqual([1, 2, 3, 3, 4]);
  });
});

describe('iterate', () => {
  const iterating = (max_iterations?) =>
    builtin('iterate', { flow: { $literal: work }, initial_input: 0, max_iterations });

  it.each([
    [undefined, { result: null, iterations: 4, terminated: false }],
    [4, { result: null, iterations: 4, terminated: false }],
    [2, { result: 2, iterations: 2, terminated: true }],
    [0, { result: 0, iterations: 0, terminated: true }],
  ])('with at most %s passes gives %j', async (most, output) => {
    world.handlers.work = (count) => (count < 3 ? { next: count + 1 } : { result: null });
    expect(await outputOf(iterating(most))).toEqual(output);
  });

  it("fails with a pass's own error, and a retry goes on from that pass", async () => {
    world.clock.hurried = true;
    world.handlers.work = (count) => (count ? Promise.reject(new Error('No')) : { next: 1 });
    const error = await errorOf({ ...iterating(), onError: { action: 'retry', maxRetries: 1 } });
    expect(error).toMatchObject({ code: 'COMPONENT_FAILED', message: 'No' });
    expect(values()).toEqual([0, 1, 1]);
  });

  it('fails if a pass gives neither a result nor a next input', async () => {
    expect((await errorOf(iterating())).message).toContain('"result" or "next", but pass 1 gave 0');
  });
});
