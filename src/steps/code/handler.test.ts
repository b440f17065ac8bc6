import { expect, it } from 'vitest';
import { World } from '../../engine/testing/world.ts';
import { fromRunnerFlow } from '../../flow/runner-format.ts';
import { withWireFrom } from '../../workspace/wiring.ts';
import { catalogue } from '../catalogue.ts';
import { handler } from './handler.ts';

/** Runs a graph, given as each step's `next`, with the bodies of the steps that have code. */
async function run(graph, bodies, input) {
  const followers = Object.values(graph).flat();
  const flow = fromRunnerFlow({
    steps: Object.entries(graph).map(([name, next]) => ({
      name,
      next,
      isstart: !followers.includes(name),
    })),
  });
  for (const step of flow.steps.filter(({ id }) => id in bodies)) {
    step.input.source = `export default (context) => ${bodies[step.id]}`;
  }
  const world = new World();
  world.types.push(handler);
  world.boot();
  return { ...(await world.run(flow, { input })), entries: world.journal.entries('run') };
}

it('passes the context on while it is not implemented, and logs that', async () => {
  const { output, entries } = await run({ a: ['b'], b: [] }, {}, { id: 1 });
  expect(output).toEqual({ id: 1 });
  expect(entries.flatMap(({ logs = [] }) => logs)).toEqual(
    Array(2).fill('This step is not implemented. It passes the context on.'),
  );
});

it('is given the context with what the steps before it returned', async () => {
  const bodies = { a: '({ n: context.n + 1 })', b: '{}', c: '({ twice: context.n * 2 })' };
  const { output } = await run({ a: ['b'], b: ['c'], c: [] }, bodies, { n: 1, id: 'x' });
  expect(output).toEqual({ n: 2, id: 'x', twice: 4 });
});

it('keeps the changes of both branches when each returns the whole context', async () => {
  const bodies = { a: '({ ...context, x: 1 })', b: '({ ...context, y: 1 })' };
  expect((await run({ a: [], b: [] }, bodies, { x: 0, y: 0 })).output).toEqual({ x: 1, y: 1 });
});

it('keeps a change back to the first value, though another branch carries the one between', async () => {
  const graph = { a: ['undo', 'other'], undo: ['end'], other: ['end'], end: [] };
  const bodies = { a: '({ x: 1 })', undo: '({ x: 0 })', other: 'context' };
  expect((await run(graph, bodies, { x: 0 })).output).toEqual({ x: 0 });
});

it('settles a conflict by the distance from the start, and then by the order of the file', async () => {
  const bodies = { deep: '({ x: "deep" })', b: '({ x: "b", y: "b" })', c: '({ y: "c" })' };
  const { output } = await run({ a: ['deep'], deep: [], b: [], c: [] }, bodies, {});
  expect(output).toEqual({ x: 'deep', y: 'c' });
});

it('treats fields named like the insides of an object as any other', async () => {
  const bodies = {
    a: `JSON.parse('{"__proto__": 1, "constructor": 2, "$step": "a"}')`,
    b: 'context',
  };
  const input = JSON.parse('{"__proto__": 0, "constructor": 0, "kind": "context"}');
  expect(JSON.stringify((await run({ a: [], b: [] }, bodies, input)).output)).toBe(
    '{"__proto__":1,"constructor":2,"kind":"context","$step":"a"}',
  );
});

it('fails if its code returns something other than fields', async () => {
  const { error } = await run({ a: [] }, { a: '[1]' }, {});
  expect(error).toMatchObject({ step: 'a', message: expect.stringContaining('returned a list') });
});

it('keeps the contexts that it has when a wire is drawn to it', () => {
  const [a, b] = fromRunnerFlow({
    steps: ['a', 'b'].map((name) => ({ name, isstart: true })),
  }).steps;
  expect(withWireFrom(b, a, catalogue).input.contexts).toEqual([{ $input: '$' }, { $step: 'a' }]);
});
