import { expect, test } from 'vitest';
import { flowOf, step, World } from '../../engine/testing/world.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { runInputsOf } from '../../workspace/run-inputs.ts';
import { corrected, correctionsOf } from './restart-values.ts';

/** Fails at `last`, then retries with what the device has. The engine must accept the outcome. */
async function retry({ first, last }, earlier, device, { before = {}, now = before } = {}) {
  const world = new World();
  const steps = [step('first', { value: first }), step('last', { value: last, after: ['first'] })];
  world.handlers.last = () => Promise.reject(new Error('No.'));
  await world.run({ ...flowOf(steps), ...before }, earlier);

  const flow = { ...flowOf(steps), ...now };
  const given = { input: {}, variables: {}, ...earlier };
  const corrections = correctionsOf({
    flow,
    inputs: runInputsOf(flow, catalogue),
    earlier: given,
    variant: world.state().header.variant?.name,
    device: { input: {}, variables: {}, ...device },
    kept: [steps[0]],
  });
  await world.run(flow, { id: 'again', from: { run: 'run' }, ...corrected(given, corrections) });
  const held = corrections.flatMap(({ input, heldBy }) => (heldBy ? input.name : []));
  return { value: world.valuesOf('last')[1], held };
}

const field = (name) => ({ $input: name });

test('a corrected variable counts, even if a kept step has used it', async () => {
  const url = { $variable: 'url' };
  const given = (text) => ({ variables: { url: text } });
  expect(await retry({ first: url, last: url }, given('a'), given('b'))).toEqual({
    value: 'b',
    held: [],
  });
});

test("a variable that was corrected in the run's variant counts", async () => {
  const variant = (url) => ({ variants: [{ name: 'only', variables: { url } }] });
  const flows = { before: variant('a'), now: variant('b') };
  const { value } = await retry({ first: 1, last: { $variable: 'url' } }, {}, {}, flows);
  expect(value).toBe('b');
});

test('a corrected field counts unless a kept step has used it, and a cleared one stays', async () => {
  const uses = { first: field('a'), last: ['a', 'b', 'c'].map(field) };
  expect(await retry(uses, { input: { a: 1, b: 1, c: 1 } }, { input: { a: 2, b: 2 } })).toEqual({
    value: [1, 2, 1],
    held: ['a'],
  });
});

test('a kept step that took the whole input holds every field', async () => {
  const uses = { first: field('$'), last: field('b') };
  expect(await retry(uses, { input: { b: 1 } }, { input: { b: 2 } })).toEqual({
    value: 1,
    held: ['b'],
  });
});

test('an input without fields is replaced as one value', async () => {
  const uses = { first: 1, last: field('$') };
  const { value } = await retry(uses, { input: [1] }, { input: { $: [2, 3] } });
  expect(value).toEqual([2, 3]);
});
