import { expect, test } from 'vitest';
import { flowOf, operation, step, World } from '../../engine/testing/world.ts';
import { withEarlierIds } from './earlier-ids.ts';
import { planRestart } from './restart-plan.ts';

const fail = () => {
  throw new Error('No.');
};

/** Plans a restart and then does it: the engine must keep just the steps that the plan names. */
async function restart(world, before, { flow: now = before, from = undefined, renamed = {} } = {}) {
  const { flow } = withEarlierIds(now, (id) => (id in renamed ? renamed[id] : id));
  const plan = planRestart({ lineage: [world.state()], before, flow, step: from });
  world.calls.length = 0;
  await world.run(flow, { id: 'again', from: { run: 'run', step: from } });
  const kept = Object.entries(world.statuses('again')).filter(([, status]) => status === 'reused');
  expect(kept.map(([id]) => id).sort()).toEqual(plan.kept.toSorted());
  return plan;
}

test('a retry keeps what finished, except what was undone, and warns of nothing', async () => {
  const world = new World();
  const flow = flowOf([
    step('mail', { effects: 'once' }),
    step('book', { effects: 'once', after: ['mail'], compensate: operation('unbook') }),
    step('ship', { effects: 'once', after: ['book'] }),
  ]);
  world.handlers.ship = fail;
  await world.run(flow);
  expect(await restart(world, flow)).toMatchObject({
    kept: ['mail'],
    anew: ['book', 'ship'],
    edited: [],
    repeated: [],
  });
});

test('starting from a step names the effects that are repeated, also inside a loop', async () => {
  const world = new World();
  const body = { $literal: { steps: [step('post', { effects: 'once' })] } };
  const flow = flowOf([
    step('read', { effects: 'idempotent' }),
    step('sum', { after: ['read'] }),
    { id: 'send', component: '/flow/each', input: { items: [1, 2], flow: body }, after: ['sum'] },
  ]);
  await world.run(flow);
  const plan = await restart(world, flow, { from: 'sum' });
  expect(plan).toMatchObject({ kept: ['read'], partly: [], repeated: ['send'] });
  expect(world.called).toEqual(['sum', 'post', 'post']);
});

test('a loop that failed keeps its finished items, so nothing is repeated', async () => {
  const world = new World();
  const body = { $literal: { steps: [step('post', { effects: 'once', value: { $input: '$' } })] } };
  const flow = flowOf([
    { id: 'send', component: '/flow/each', input: { items: [1, 2], flow: body } },
  ]);
  world.handlers.post = () => (world.calls.length === 2 ? fail() : null);
  await world.run(flow);
  expect(await restart(world, flow)).toMatchObject({ partly: ['send'], repeated: [] });
  expect(world.valuesOf('post')).toEqual([2]);
});

test('a renamed step keeps its result, and an edited one is named', async () => {
  const world = new World();
  const [charge, note] = [step('charge', { effects: 'once' }), step('note', { after: ['charge'] })];
  const before = flowOf([charge, note, step('ship', { after: ['note'] })]);
  world.handlers.ship = fail;
  await world.run(before);

  const flow = flowOf([
    { ...charge, id: 'pay' },
    { ...note, after: ['pay'], timeout: '1m' },
    before.steps[2],
  ]);
  const plan = await restart(world, before, { flow, renamed: { pay: 'charge' } });
  expect(plan).toMatchObject({ kept: ['charge', 'note'], edited: ['note'] });
  expect(world.called).toEqual(['ship']);
});

test('a renamed loop keeps its finished items, and a new step with its old id has no past', async () => {
  const world = new World();
  const body = { $literal: { steps: [step('post', { effects: 'once', value: { $input: '$' } })] } };
  const loop = { id: 'send', component: '/flow/each', input: { items: [1, 2], flow: body } };
  const before = flowOf([loop]);
  world.handlers.post = () => (world.calls.length === 2 ? fail() : null);
  await world.run(before);
  world.handlers.post = () => 'sent';

  const steps = [{ ...loop, id: 'mail' }, step('send', { after: ['mail'] })];
  const flow = { ...flowOf(steps), output: { $expr: 'steps.mail.length' } };
  const plan = await restart(world, before, { flow, renamed: { mail: 'send', send: undefined } });
  expect(plan).toMatchObject({ anew: ['send', 'send_2'], partly: ['send'], repeated: [] });
  expect(world.valuesOf('post')).toEqual([2]);
  expect(world.state('again').ending).toEqual({ status: 'succeeded', output: { value: 2 } });
});

test('a request that a timeout of the run cut off may have had its effect', async () => {
  const world = new World();
  const flow = flowOf([step('charge', { effects: 'once' })]);
  world.handlers.charge = () => new Promise(() => undefined);
  const { ended } = await world.start(flow, { timeout: 1000 });
  await world.until(() => world.called.length === 1);
  world.clock.set(1000);
  await ended;
  const plan = planRestart({ lineage: [world.state()], before: flow, flow });
  expect(plan.repeated).toEqual(['charge']);
});
