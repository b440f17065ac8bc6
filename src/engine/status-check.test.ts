import { beforeEach, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { tasksInDoubt } from './doubt.ts';
import { StepFailure } from './outcomes.ts';
import { flowOf, operation, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

const is = (value) => [{ field: 'state', operator: 'eq', value }];
const status = {
  ...operation('check', { value: { $step: 'job' } }),
  every: '10s',
  done: is('done'),
  failed: is('broken'),
  absent: [{ field: 'error.details.status', operator: 'eq', value: 404 }],
};
const flow = (more = {}) =>
  flowOf([step('job', { effects: 'once', status, ...more })], { $step: 'job' });

/** The last answer is given for ever. */
function answers(...states) {
  world.handlers.check = () => {
    const state = states.length > 1 ? states.shift() : states[0];
    if (typeof state === 'number')
      throw new StepFailure(`HTTP ${state}`, { details: { status: state } });
    return { state };
  };
}

async function cutOff() {
  world.hold('job');
  await world.start(flow());
  await world.untilCalled('job');
  delete world.handlers.job;
  world.clock.hurried = true;
  return world.restart();
}

describe('a status check', () => {
  it("is given the step's first result, and polled until it is done", async () => {
    answers('busy', 500, 404, 'done');
    world.clock.hurried = true;
    expect((await world.run(flow())).output).toEqual({ state: 'done' });
    expect(world.calls.slice(1)).toMatchObject(
      [0, 10_000, 20_000, 30_000].map((at) => ({ at, value: 'job' })),
    );
    expect(world.journal.entries('run').filter(({ step }) => step)).toHaveLength(3);
  });

  it('goes on polling after a crash, without running the step again', async () => {
    answers('busy', 'done');
    await world.start(flow());
    await world.untilRun('waiting');
    await world.outcome(await world.restart());
    expect(world.called).toEqual(['job', 'check', 'check']);
  });

  it('fails the attempt, which a retry follows', async () => {
    answers('broken');
    const { error } = await world.run(flow({ retry: { maxRetries: 1, delay: 0 } }));
    expect(error.message).toBe('Its status check says that it failed: state is "broken".');
    expect(world.called).toEqual(['job', 'check', 'job', 'check']);
  });

  it("ends at the step's timeout", async () => {
    answers('busy');
    await world.start(flow({ timeout: '25s' }));
    for (const time of [10_000, 20_000, 25_000]) {
      await world.settle();
      world.clock.set(time);
    }
    await world.untilRun('failed');
    expect(world.state().failure.code).toBe('TIMEOUT');
  });

  it('that keeps failing does not make the step run twice', async () => {
    answers(500);
    world.clock.hurried = true;
    expect((await world.run(flow({ retry: {} }))).error.message).toBe(
      'Its status check failed 3 times: HTTP 500',
    );
    expect(world.valuesOf('job')).toHaveLength(1);
  });

  it('is seen through by a failing run, so that the work can be compensated', async () => {
    answers('busy', 'done');
    const bad = world.hold('bad');
    const { steps } = flow({ compensate: operation('undo') });
    const run = await world.start(flowOf([...steps, step('bad')]));
    await world.untilCalled('check');
    bad.reject(new Error('no'));
    await world.untilStatus('bad', 'failed');
    await world.clock.skipAhead();
    await run.ended;
    expect(world.called.at(-1)).toBe('undo');
  });
});

describe('after a crash in the handler, the check decides', () => {
  it.each([
    [['done'], 'succeeded', 1],
    [['busy', 404, 'done'], 'succeeded', 1],
    [[404, 'done'], 'succeeded', 2],
    [['broken'], 'failed', 1],
  ])('%j: the run has %s after %i calls', async (states, ending, calls) => {
    answers(...states);
    expect((await world.outcome(await cutOff())).status).toBe(ending);
    expect(world.valuesOf('job')).toHaveLength(calls);
  });

  it('or else a person does', async () => {
    answers(500);
    await cutOff();
    await world.until(() => tasksInDoubt(world.state()).length > 0);
    expect(world.state().steps.get('job').main.logs).toEqual([
      'Its status check failed 3 times: HTTP 500',
    ]);
  });
});

it("a step type's own check keeps the handler's result unless it gives another", async () => {
  const states = [{ state: 'pending' }, { state: 'done' }, { state: 'done', result: 'final' }];
  const check = async (_, __, ticket) => (expect(ticket).toBe('ticket'), states.shift());
  world.types.push({
    name: '/job',
    input: z.unknown(),
    run: async () => 'ticket',
    status: { every: () => 5, check },
  });
  world.boot();
  world.clock.hurried = true;
  const steps = [
    { id: 'a', component: '/job' },
    { id: 'b', component: '/job', after: ['a'] },
  ];
  expect((await world.run(flowOf(steps, [{ $step: 'a' }, { $step: 'b' }]))).output).toEqual([
    'ticket',
    'final',
  ]);
  expect(world.clock.now()).toBe(5);
});

it('a check that a pause held up beyond the timeout still gets its one look', async () => {
  const status = { ...operation('look'), every: 60, done: [{ operator: 'eq', value: 'done' }] };
  const run = await world.start(flowOf([step('job', { status, timeout: 50 })]));
  await world.untilCalled('look');
  await world.settle();
  await world.engine.command('run', { type: 'pause' });
  world.clock.set(50);
  await world.settle();
  world.clock.set(1000);
  world.handlers.look = () => 'done';
  await world.engine.command('run', { type: 'unpause' });
  expect((await world.outcome(run)).status).toBe('succeeded');
});
