import { expect, it } from 'vitest';
import { testEngine } from '../testing/engine.ts';
import { run, step, workflow } from '../testing/workflows.ts';

/** Each step of a fresh run with those that it waits for, as in `a b<a`. */
async function wiring(engine) {
  const { id } = await run(engine);
  const { journal, chunks } = engine.getStorage().stores;
  const [{ header }] = await journal.read(id);
  const { steps } = JSON.parse(new TextDecoder().decode(await chunks.get(header.version)));
  return steps
    .map(({ id, after = [] }) => (after.length ? `${id}<${after.join('')}` : id))
    .join(' ');
}

const following = (key, ...after) => step(key, undefined, { after });
const chain = () => [step('a'), step('b'), step('c')];
const fork = () => [step('a'), following('b', 'a'), following('c', 'a')];
const add =
  (placement, added = step('x')) =>
  (engine) =>
    engine.addStep('job', added, placement);

it.each([
  [chain, add(), 'a b<a c<b x<c'],
  [chain, add({ after: 'a' }), 'a x<a b<x c<b'],
  [chain, add({ before: 'a' }), 'x a<x b<a c<b'],
  [chain, add({ before: 'c' }), 'a b<a x<b c<x'],
  [chain, add({ after: 'a', before: 'c' }), 'a x<a b<x c<bx'],
  [chain, add({ after: [] }), 'a b<a c<b x'],
  [chain, add({ before: 'b' }, following('x')), 'a b<ax c<b x'],
  [fork, add({ after: 'a' }), 'a x<a b<a c<a'],
  [fork, add({ after: ['b', 'c'] }), 'a b<a c<a x<bc'],
  [fork, add({ before: 'c' }), 'a b<a x<a c<ax'],
  [chain, (engine) => engine.removeStep('job', 'b'), 'a c<a'],
  [fork, (engine) => engine.removeStep('job', 'a'), 'b c'],
  [() => [step('a'), following('b'), step('c')], (engine) => engine.removeStep('job', 'b'), 'a c'],
  [fork, (engine) => engine.replaceStep('job', 'a', step('x')), 'x b<x c<x'],
  [fork, (engine) => engine.replaceStep('job', 'c', step('x')), 'a b<a x<a'],
])('wires an edited workflow: %#', async (steps, edit, expected) => {
  const [engine, definition] = [testEngine(), workflow(steps())];
  engine.registerWorkflow(definition);
  const before = JSON.stringify(definition);
  edit(engine);
  expect(await wiring(engine)).toBe(expected);
  expect(JSON.stringify(definition)).toBe(before);
});

it.each([{ millrace: 1 }, {}])('adds a function to a flow file that starts %j', async (format) => {
  const engine = testEngine();
  const steps = [{ id: 'a', component: '/noop', input: 1 }];
  engine.registerFlow({ ...format, steps, output: { $step: 'a' } }, { kind: 'job' });
  engine.replaceStep('job', 'a', { key: 'a', component: '/noop', input: 2 });
  engine.addStep(
    'job',
    step('x', ({ results }) => results.a + 1),
    { after: 'a' },
  );
  expect(await run(engine)).toMatchObject({ output: 2, context: { a: 2, x: 3 } });
  expect(engine.getWorkflow('job').steps.map(({ key }) => key)).toEqual(['a', 'x']);
});

it('lets a function wait for the results that the step before it used', async () => {
  class Double {
    key = 'b';
    handler({ results }) {
      return results.a * 2;
    }
  }
  const engine = testEngine();
  const a = { id: 'a', component: '/noop', input: 2 };
  const steps = [{ id: 'b', component: '/noop', input: { $step: 'a' } }, a];
  engine.registerFlow({ millrace: 1, name: 'job', steps, output: { $step: 'b' } });
  engine.replaceStep('job', 'b', new Double());
  expect((await run(engine)).output).toBe(4);
});

it.each([
  [add({ after: 'lod' }), 'It has no step "lod". Did you mean "load"?'],
  [add({}, step('load')), 'Two steps have the id "load"'],
  [add({ after: 'use', before: 'load' }), 'is in a cycle'],
  [add({}, null), 'A step must be an object'],
  [(engine) => engine.removeStep('job', 'load'), 'Step "use" refers to "load"'],
  [(engine) => engine.removeStep('other', 'load'), 'is not registered'],
])('changes nothing for an edit that could not run: %#', async (edit, reason) => {
  const engine = testEngine();
  const use = { key: 'use', component: '/noop', input: { $step: 'load' } };
  engine.registerWorkflow(workflow([step('load'), use]));
  expect(() => edit(engine)).toThrow(reason);
  expect(await wiring(engine)).toBe('load use<load');
});
