import { beforeEach, describe, expect, it } from 'vitest';
import { deferred } from './deferred.ts';
import { runIdFor } from './keys.ts';
import { control, flowOf, item, operation, pause, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

const job = flowOf([step('job', { effects: 'idempotent', value: item })]);
const start = (id, more = {}, flow = job) => world.start(flow, { id, input: id, ...more });
const statuses = (...ids) => ids.map((id) => world.state(id).status);
const command = (type, id = 'run') => world.engine.command(id, { type });

describe('the queue', () => {
  it('lets the highest priority go first, and among equals the oldest', async () => {
    world.boot({ maxConcurrency: 1 });
    const gate = world.hold('job');
    const runs = [];
    for (const [id, priority] of [
      ['a', 0],
      ['b', -1],
      ['c', 0],
      ['d', 5],
      ['e', 0],
    ])
      runs.push(await start(id, { priority }));
    await world.settle();
    expect(statuses('a', 'b', 'd')).toEqual(['running', 'queued', 'queued']);
    gate.resolve();
    await Promise.all(runs.map(({ ended }) => ended));
    expect(world.valuesOf('job')).toEqual(['a', 'd', 'c', 'e', 'b']);
  });

  it('resumes all of 120 runs within the limit, those that had begun first', async () => {
    world.boot({ maxConcurrency: 5 });
    world.hold('job');
    for (let at = 0; at < 120; at++)
      await start(`run ${String(at).padStart(3, '0')}`, { priority: at });
    await world.settle();
    world.crash();
    let [busy, most] = [0, 0];
    world.calls.length = 0;
    world.handlers.job = async () => {
      most = Math.max(most, ++busy);
      for (let turn = 0; turn < 3; turn++) await world.clock.nextTurn();
      busy--;
    };
    const resumed = await world.boot({ maxConcurrency: 3 }).resumeAll();
    await Promise.all(resumed.map(({ handle }) => handle.ended));
    expect([most, world.calls.length]).toEqual([3, 120]);
    expect(world.valuesOf('job').slice(0, 6)).toEqual(
      ['004', '003', '002', '001', '000', '119'].map((n) => `run ${n}`),
    );
  });

  it('keeps a delay across a restart, and takes no place meanwhile', async () => {
    world.boot({ maxConcurrency: 1 });
    await start('run', { delay: 1000 });
    await (
      await start('other')
    ).ended;
    world.clock.set(400);
    const run = await world.restart();
    expect(statuses('run')).toEqual(['queued']);
    await world.clock.skipAhead();
    await run.ended;
    expect(world.calls).toMatchObject([{ value: 'other' }, { value: 'run', at: 1000 }]);
  });

  it('gives away the place of a run that waits, but not one that pauses before a retry', async () => {
    world.boot({ maxConcurrency: 1 });
    world.fail('flaky', 1);
    await start('waits', {}, flowOf([pause('nap', '1d')]));
    await start('retries', {}, flowOf([step('flaky', { retry: {} })]));
    await start('run');
    await world.settle();
    expect(statuses('waits', 'retries', 'run')).toEqual(['waiting', 'waiting', 'queued']);
    await world.clock.skipAhead();
    await world.untilRun('succeeded');
  });

  it("holds to a flow's own limit through waits and restarts, and holds up no other flow", async () => {
    const single = {
      ...flowOf([control('ask', 'approval', { message: '?' })]),
      name: 'Single',
      concurrency: 1,
    };
    await start('a', {}, single);
    await start('b', { priority: 9 }, single);
    await (
      await start('other')
    ).ended;
    world.crash();
    await world.boot().resumeAll();
    await world.settle();
    expect(statuses('a', 'b')).toEqual(['waiting', 'queued']);
    await world.answer({ approved: true }, 'a');
    await world.untilRun('waiting', 'b');
  });

  it('passes over a run that was cancelled or paused in it', async () => {
    world.boot({ maxConcurrency: 1 });
    const gate = world.hold('job');
    for (const id of ['a', 'b', 'c', 'd']) await start(id);
    await command('cancel', 'b');
    await command('pause', 'c');
    gate.resolve();
    await world.untilRun('succeeded', 'd');
    expect(statuses('b', 'c')).toEqual(['cancelled', 'paused']);
    await command('unpause', 'c');
    await world.untilRun('succeeded', 'c');
    expect(world.valuesOf('job')).toEqual(['a', 'd', 'c']);
  });

  it('lets queued runs go when the limit is raised', async () => {
    world.boot({ maxConcurrency: 1 });
    world.hold('job');
    for (const id of ['a', 'b', 'c']) await start(id);
    world.engine.setMaxConcurrency(2);
    await world.settle();
    expect(statuses('a', 'b', 'c')).toEqual(['running', 'running', 'queued']);
  });

  it('has one id for each key of each flow', async () => {
    const ids = await Promise.all(
      [
        ['a', 'k'],
        ['a', 'k'],
        ['b', 'k'],
        ['', 'ak'],
      ].map((pair) => runIdFor(...pair)),
    );
    expect([ids[0] === ids[1], new Set(ids).size]).toEqual([true, 3]);
  });

  it.each([{ delay: -1 }, { timeout: NaN }, { priority: NaN }, { stepConcurrency: 0 }])(
    'refuses %o',
    async (more) => {
      await expect(start('run', more)).rejects.toThrow('must be');
      expect(await world.journal.unfinished()).toEqual([]);
    },
  );
});

const forked = flowOf([
  step('a', { effects: 'once' }),
  step('b', { after: ['a'] }),
  step('c', { after: ['a'] }),
]);

describe('pause', () => {
  it('lets the steps at work finish, starts no more, and outlasts a restart', async () => {
    const a = world.hold('a');
    await world.start(forked);
    await world.untilCalled('a');
    expect([await command('pause'), await command('pause')]).toEqual([true, false]);
    a.resolve();
    await world.untilStatus('a', 'succeeded');
    const run = await world.restart();
    await world.settle();
    expect([statuses('run'), world.called]).toEqual([['paused'], ['a']]);
    await command('unpause');
    await run.ended;
    expect(world.called).toEqual(['a', 'b', 'c']);
  });

  it('does not stand in the way of cancel', async () => {
    await world.start(forked, { delay: 5 });
    await command('pause');
    await command('cancel');
    await world.untilRun('cancelled');
  });
});

describe('drain', () => {
  it('commits the steps at work, and leaves the rest to the next engine', async () => {
    const a = world.hold('a');
    await world.start(forked);
    await start('later', { delay: 5 });
    await start('waits', {}, flowOf([pause('nap', '1d')]));
    await world.untilRun('waiting', 'waits');
    const drained = world.engine.drain();
    await world.settle();
    a.resolve();
    await drained;
    expect([world.statuses(), statuses('later', 'waits')]).toEqual([
      { a: 'succeeded' },
      ['queued', 'waiting'],
    ]);
    await world.outcome(await world.boot().resume('run'));
    expect(world.called).toEqual(['a', 'b', 'c']);
  });

  it('lets a run end whose last step was at work', async () => {
    const gate = world.hold('job');
    await start('run');
    await world.untilCalled('job');
    const drained = world.engine.drain();
    gate.resolve();
    await drained;
    expect(statuses('run')).toEqual(['succeeded']);
  });

  it('can be called off', async () => {
    const a = world.hold('a');
    const run = await world.start(forked);
    await world.untilCalled('a');
    const regret = new AbortController();
    const drained = world.engine.drain(Infinity, regret.signal);
    regret.abort();
    await drained;
    a.resolve();
    expect((await run.ended).status).toBe('succeeded');
  });

  it('aborts what is still at work when its time is up', async () => {
    world.hold('a');
    await world.start(forked);
    await world.untilCalled('a');
    const drained = world.engine.drain(500);
    expect(await world.clock.skipAhead()).toBe(500);
    await drained;
    expect(world.statuses()).toEqual({ a: 'running' });
  });
});

describe("a run's timeout", () => {
  const steps = [
    step('a', { compensate: operation('undo') }),
    step('slow', { after: ['a'], effects: 'once', retry: {}, onError: { action: 'skip' } }),
  ];
  const error = { code: 'RUN_TIMEOUT', message: 'The run took longer than its timeout of 1 min.' };

  it('counts from admission, aborts the handlers, and compensates', async () => {
    const aborted = deferred();
    world.handlers.slow = (_, { signal }) =>
      new Promise(() => signal.addEventListener('abort', aborted.resolve));
    const run = await world.start({ ...flowOf(steps), timeout: '1m' }, { delay: 5000 });
    await world.clock.skipAhead();
    await world.untilCalled('slow');
    expect(await world.clock.skipAhead()).toBe(65_000);
    await aborted.promise;
    expect((await world.outcome(run)).error).toEqual(error);
    expect(world.statuses()).toEqual({ a: 'compensated', slow: 'failed' });
  });

  it('that passed while nobody had the run ends it without another step', async () => {
    world.hold('slow');
    await world.start(flowOf(steps), { timeout: 60_000 });
    await world.untilCalled('slow');
    world.crash();
    world.clock.set(70_000);
    expect((await world.outcome(await world.boot().resume('run'))).error).toEqual(error);
    expect(world.state().steps.get('slow').main.error.message).toContain(
      'may or may not have had its effect',
    );
    expect(world.called).toEqual(['a', 'slow', 'undo']);
  });
});
