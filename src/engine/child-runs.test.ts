import { beforeEach, describe, expect, it } from 'vitest';
import { deferred } from './deferred.ts';
import { control, flowOf, item, pause, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

const parent = (flow, input = {}, more = {}) =>
  flowOf([control('child', 'start', { flow, input: 7, ...input }, more)], { $step: 'child' });
const children = async (id = 'run') =>
  (await world.journal.query({ parent: id, limit: 9, ascending: true })).items;
const twoSteps = [step('a', { effects: 'idempotent' }), step('b', { after: ['a'], value: item })];

async function expectOnlyChildCancelled() {
  const all = await children();
  expect(all).toHaveLength(1);
  await world.untilRun('cancelled', all[0].id);
}

async function waitingChild(flow = parent([pause('nap', '1d')])) {
  const run = await world.start(flow);
  await world.untilStatus('child', 'waiting');
  const [{ id }] = await children();
  await world.untilRun('waiting', id);
  return { run, id };
}

it('starts a run of its own, linked to its parent, and waits for its output', async () => {
  const { output } = await world.run(parent([step('a', { value: [item, { $variable: 'v' }] })]), {
    variables: { v: 1 },
  });
  const [child] = await children();
  expect(output).toEqual({ runId: child.id, output: [7, 1] });
  expect(world.state(child.id).header.parent).toEqual({ run: 'run', step: 'child', depth: 1 });
});

it('lets a child that is not waited for outlive its parent', async () => {
  const { output } = await world.run(parent([pause('nap', '1d')], { wait: false }));
  await world.untilRun('waiting', output.runId);
});

it('gives its place to the child when the engine has only one', async () => {
  world.boot({ maxConcurrency: 1 });
  expect((await world.run(parent(twoSteps))).output.output).toBe(7);
});

it('brings the same child back after a crash', async () => {
  const { id } = await waitingChild();
  const run = await world.restart();
  world.clock.set(86_400_000);
  expect((await world.outcome(run)).output.runId).toBe(id);
  expect(await children()).toHaveLength(1);
});

it.each([false, true])('cancels the child with its parent (after a crash: %s)', async (crashes) => {
  const { id } = await waitingChild();
  if (crashes) {
    world.crash();
    world.boot();
  }
  await world.engine.command('run', { type: 'cancel' });
  await world.untilRun('cancelled', id);
  await world.untilRun('cancelled');
});

it('cancels the child when the wait for it times out', async () => {
  const { run, id } = await waitingChild(parent([pause('nap', '1d')], {}, { timeout: '1h' }));
  await world.clock.skipAhead();
  expect((await world.outcome(run)).error.code).toBe('TIMEOUT');
  await world.untilRun('cancelled', id);
});

it('fails with the child, and on a retry goes on from where that failed', async () => {
  world.fail('b', 2);
  const { error } = await world.run(parent(twoSteps, {}, { retry: { maxRetries: 1, delay: 0 } }));
  expect(error.message).toBe('Its child run failed. Step "b" failed: b broke');
  expect((await world.run(undefined, { id: 'again', from: { run: 'run' } })).status).toBe(
    'succeeded',
  );
  expect(world.called).toEqual(['a', 'b', 'b', 'b']);
});

it('keeps nothing of a child that had another input', async () => {
  world.fail('b', 1);
  await world.run(parent(twoSteps));
  await world.run(parent(twoSteps, { input: 8 }), { id: 'again', from: { run: 'run' } });
  expect(world.called).toEqual(['a', 'b', 'a', 'b']);
});

it('starts one child for one idempotency key, whichever run asks', async () => {
  const flow = parent(twoSteps, { idempotencyKey: 42 });
  const [first, second] = await Promise.all([world.run(flow), world.run(flow, { id: 'other' })]);
  expect([second.output, world.called]).toEqual([first.output, ['a', 'b']]);
});

it('hands on the flows that the child calls, and stops one that starts itself without end', async () => {
  const again = { steps: [control('child', 'start', { flow: 'again' })] };
  const { error } = await world.run({ ...parent('again'), flows: { again } });
  expect(error.message).toContain('nested more than 50 deep');
});

it('cancels a child that was just being started when its parent was cancelled', async () => {
  world.boot({
    async commit(appends) {
      if (appends.some(({ runId, from }) => runId !== 'run' && from === 0))
        void world.engine.command('run', { type: 'cancel' });
      await world.clock.nextTurn();
      return world.journal.commit(appends);
    },
  });
  expect((await world.run(parent([pause('nap', '1d')]))).status).toBe('cancelled');
  await expectOnlyChildCancelled();
});

it('cancels a child that a crash kept its parent from waiting for', async () => {
  world.boot({
    async commit(appends) {
      const refused = await world.journal.commit(appends);
      if (appends.some(({ runId }) => runId !== 'run')) world.crash();
      return refused;
    },
  });
  await world.run(parent([pause('nap', '1d')])).catch(() => undefined);
  await world.boot().command('run', { type: 'cancel' });
  await expectOnlyChildCancelled();
});

it('fails the step whose child was deleted', async () => {
  const { id } = await waitingChild();
  world.crash();
  await world.journal.remove([id]);
  const { error } = await world.outcome(await world.boot().resume('run'));
  expect(error.message).toBe(`Its child run ${id} was deleted.`);
});

it('gives its place to a compensating child, though a step was left before its retry', async () => {
  world.boot({ maxConcurrency: 1 });
  world.fail('flaky');
  world.fail('last');
  const { component, input } = control('undo', 'start', { flow: [step('undo')] });
  const { status } = await world.run(
    flowOf([
      step('flaky', { retry: { delay: '1h' } }),
      step('a', { compensate: { component, input } }),
      step('last', { after: ['a'] }),
    ]),
  );
  expect([status, world.called.at(-1)]).toEqual(['failed', 'undo']);
});

describe('of an item that another item stops', () => {
  const body = [
    step('a', { value: item }),
    control('child', 'start', { flow: [pause('nap', 9)] }, { after: ['a'] }),
  ];
  const loop = (more) =>
    control('loop', 'each', { items: [1, 2], concurrency: 2, flow: body }, more);

  const failedSteps = () =>
    world.journal
      .entries('run')
      .flatMap(({ type, step }) => (type === 'task.failed' ? [step] : []));

  async function stopped(flow) {
    const turn = deferred();
    world.handlers.a = (n) => (n === 2 ? turn.promise : n);
    const run = await world.start(flow);
    await world.untilCalled('a', 2);
    await world.until(() =>
      world
        .state()
        .open.list()
        .some(([, task]) => task.child),
    );
    await world.untilRun('waiting', (await children())[0].id);
    delete world.handlers.a;
    turn.reject(new Error('broke'));
    await world.until(() => failedSteps().includes('loop'));
    return run;
  }

  it('is still there when the loop is tried again', async () => {
    const run = await stopped(flowOf([loop({ retry: { maxRetries: 1, delay: 0 } })]));
    world.clock.hurried = true;
    world.clock.set(9);
    expect((await world.outcome(run)).status).toBe('succeeded');
    expect(await children()).toMatchObject([{ status: 'succeeded' }, { status: 'succeeded' }]);
  });

  it('is cancelled once the loop has failed for good', async () => {
    await stopped(flowOf([loop({ onError: { action: 'skip' } }), pause('rest', '1d')]));
    await expectOnlyChildCancelled();
  });

  it('is cancelled when the flow around the loop fails before the next try', async () => {
    const around = [loop({ retry: { delay: '1h' } }), step('other')];
    const other = world.hold('other');
    await stopped(
      flowOf([
        control('outer', 'each', { items: [0], flow: around, onItemError: 'collect' }),
        pause('rest', '1d'),
      ]),
    );
    other.reject(new Error('broke'));
    await expectOnlyChildCancelled();
  });
});

it('leaves a compensating child alone when the failing run is resumed', async () => {
  world.fail('b');
  const { component, input } = control('undo', 'start', { flow: [pause('nap', 9)] });
  await world.start(
    flowOf([step('a', { compensate: { component, input } }), step('b', { after: ['a'] })]),
  );
  await world.untilStatus('a', 'waiting');
  await world.untilRun('waiting', (await children())[0].id);
  const run = await world.restart();
  await world.settle();
  world.clock.set(9);
  await run.ended;
  expect(world.statuses().a).toBe('compensated');
});

it('keeps the metadata that the child is given', async () => {
  const { output } = await world.run(parent(twoSteps, { metadata: { tenant: 'a' } }));
  expect(world.state(output.runId).header.metadata).toEqual({ tenant: 'a' });
});
