import { beforeEach, expect, it } from 'vitest';
import { z } from 'zod';
import { flowOf, item, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

it('a handler that changes its input changes nothing for other steps or its next attempt', async () => {
  world.handlers.greedy = (lists) => {
    const taken = lists.map((list) => list.pop());
    if (world.valuesOf('greedy').length < 3) throw new Error('broke');
    return taken;
  };
  const steps = [
    step('list', { value: [1, 2, 3] }),
    step('greedy', { value: [{ $step: 'list' }, item], retry: { delay: 0 } }),
  ];
  const flow = flowOf(steps, [{ $step: 'list' }, item, { $step: 'greedy' }]);
  expect((await world.run(flow, { input: [4, 5] })).output).toEqual([
    [1, 2, 3],
    [4, 5],
    [3, 5],
  ]);
});

it('a step whose `skipIf` threw is not run by a retry as if that had said no', async () => {
  let ran = false;
  world.types.push({
    name: '/guarded',
    input: z.object({}),
    skipIf: () => Promise.reject(new Error('Nobody knows.')),
    run: async () => (ran = true),
  });
  world.boot();
  const { error } = await world.run(
    flowOf([{ id: 'a', component: '/guarded', retry: { delay: 0 } }]),
  );
  expect([ran, error?.message]).toEqual([false, 'Nobody knows.']);
});

it('a result that is a function fails its step, and is named', async () => {
  world.handlers.a = () => () => 1;
  const { error } = await world.run(flowOf([step('a')]));
  expect(error.message).toBe('A function cannot be kept. Give a value that JSON can hold.');
});
