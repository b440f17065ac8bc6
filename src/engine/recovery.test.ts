import { beforeEach, describe, expect, it } from 'vitest';
import { tasksInDoubt } from './doubt.ts';
import { JOURNAL_FORMAT } from './journal.ts';
import { control, flowOf, operation, pause, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

/** Crashes while the handler of this name is at work. Its later calls succeed. */
async function cutOff(name, flow) {
  world.hold(name);
  await world.start(flow);
  await world.untilCalled(name);
  delete world.handlers[name];
  return world.restart();
}

async function doubt() {
  await world.until(() => tasksInDoubt(world.state()).length > 0);
  return tasksInDoubt(world.state())[0];
}

describe('after a restart', () => {
  it('a wait ends at the time that it was given', async () => {
    await world.start(flowOf([pause('nap', '10m'), step('then', { after: ['nap'] })]));
    await world.untilStatus('nap', 'waiting');
    expect(await world.journal.unfinished()).toMatchObject([{ id: 'run', status: 'waiting' }]);
    world.clock.set(240_000);
    const run = await world.restart();
    await world.clock.skipAhead();
    await run.ended;
    expect(world.calls).toMatchObject([{ name: 'then', at: 600_000 }]);
  });

  it('a retry keeps its pause and its count', async () => {
    world.fail('a');
    await world.start(flowOf([step('a', { retry: { maxRetries: 2, delay: 100 } })]));
    await world.untilStatus('a', 'retrying');
    world.clock.set(40);
    world.clock.hurried = true;
    expect((await world.outcome(await world.restart())).status).toBe('failed');
    expect(world.calls.map(({ at }) => at)).toEqual([0, 100, 300]);
  });

  it('an idempotent step runs again with the same key and the same input', async () => {
    const post = { effects: 'once', idempotent: true, value: { $expr: 'Math.random()' } };
    const flow = flowOf([step('a', post), step('b', { ...post, after: ['a'] })]);
    await world.outcome(await cutOff('a', flow));
    await world.run(flow, { id: 'other' });
    const [first, again, ...others] = world.calls;
    expect(again).toEqual(first);
    expect(new Set([first, ...others].map(({ key }) => key)).size).toBe(4);
  });

  it('a known id goes on with the flow and the input that it started with', async () => {
    const flow = flowOf([pause('nap', 5)], { $input: 'n' });
    await world.start(flow, { input: { n: 1 } });
    world.crash();
    world.boot();
    world.clock.hurried = true;
    expect((await world.run(flowOf([step('new')]), { input: { n: 2 } })).output).toBe(1);
    expect(world.called).toEqual([]);
  });

  it('a run that has ended gives its result again, and is not claimed', async () => {
    const flow = flowOf([step('a')], { $step: 'a' });
    await world.run(flow);
    world.boot();
    expect((await world.run(flow)).output).toBe('a');
    expect([world.called, await world.journal.claim('run')]).toEqual([['a'], 2]);
  });

  it('a run recorded by a newer Millrace is refused, and stays with its owner', async () => {
    const entries = [{ type: 'run.started', header: { format: JOURNAL_FORMAT + 1 }, at: 0 }];
    await world.journal.commit([
      { runId: 'run', epoch: 1, from: 0, entries, summary: { id: 'run' } },
    ]);
    await expect(world.engine.resume('run')).rejects.toThrow('recorded by a newer Millrace');
    expect(await world.journal.claim('run')).toBe(2);
  });

  it('all of 120 runs go on, and none repeats a finished step', async () => {
    const ids = Array.from({ length: 120 }, (_, at) => `run ${at}`);
    const gate = world.hold('b');
    const flow = flowOf([step('a'), step('b', { effects: 'idempotent', after: ['a'] })]);
    await Promise.all(ids.map((id) => world.start(flow, { id })));
    await world.untilCalled('b', 120);
    world.crash();
    gate.resolve();
    const engine = world.boot();
    const unfinished = await world.journal.unfinished();
    await Promise.all(unfinished.map(async ({ id }) => (await engine.resume(id)).ended));
    expect(ids.filter((id) => world.state(id).status === 'succeeded')).toHaveLength(120);
    expect(world.called.filter((name) => name === 'a')).toHaveLength(120);
  });
});

describe('a step in doubt', () => {
  const pay = step('pay', { effects: 'once', retry: {} });
  const flow = flowOf([pay, step('next', { value: [{ $step: 'pay' }] })], { $step: 'next' });

  it.each([
    ['retry', { output: ['pay'] }, ['pay', 'pay', 'next']],
    ['done', { output: [null] }, ['pay', 'next']],
    ['fail', { error: { message: 'It was cut off, and a person chose to fail it.' } }, ['pay']],
  ])('waits for a person, who may choose %s', async (decision, outcome, called) => {
    const run = await cutOff('pay', flow);
    expect(await doubt()).toEqual({ step: 'pay', role: 'main', attempts: 1 });
    expect([world.state().status, world.called]).toEqual(['waiting', ['pay']]);
    await world.engine.command('run', { type: 'decide', doubt: await doubt(), decision });
    expect(await world.outcome(run)).toMatchObject(outcome);
    expect(world.called).toEqual(called);
  });

  it('is not settled by an answer to an earlier doubt', async () => {
    await cutOff('pay', flow);
    const first = await doubt();
    world.hold('pay');
    await world.engine.command('run', { type: 'decide', doubt: first, decision: 'retry' });
    await world.untilCalled('pay', 2);
    await world.restart();
    const second = await doubt();
    await world.engine.command('run', { type: 'decide', doubt: first, decision: 'retry' });
    expect(tasksInDoubt(world.state())).toEqual([second]);
    expect(world.called).toEqual(['pay', 'pay']);
  });

  it('includes one whose step denies that it is idempotent', async () => {
    await cutOff('get', flowOf([step('get', { effects: 'idempotent', idempotent: false })]));
    expect((await doubt()).step).toBe('get');
  });

  it('includes a compensation, whatever its step says of itself', async () => {
    world.fail('bad');
    const compensate = operation('refund', { effects: 'once' });
    const steps = [step('a', { idempotent: true, compensate }), step('bad', { after: ['a'] })];
    await cutOff('refund', flowOf(steps));
    expect(await doubt()).toMatchObject({ step: 'a', role: 'compensate' });
  });

  it('runs again on request while the run is failing, and is then compensated', async () => {
    const bad = world.hold('bad');
    const steps = [{ ...pay, compensate: operation('refund') }, step('bad')];
    const run = await cutOff('pay', flowOf(steps));
    bad.reject(new Error('no'));
    await world.untilStatus('bad', 'failed');
    await world.engine.command('run', { type: 'decide', doubt: await doubt(), decision: 'retry' });
    expect((await world.outcome(run)).status).toBe('failed');
    expect(world.called.filter((name) => name !== 'bad')).toEqual(['pay', 'pay', 'refund']);
  });
});

describe('a run has one owner', () => {
  const flow = flowOf([step('a'), step('pay', { effects: 'once', after: ['a'] })]);

  it('so an old owner can neither record nor cause an effect', async () => {
    const stale = world.hold('a');
    const old = await world.start(flow);
    await world.untilStatus('a', 'running');
    const fresh = world.hold('a');
    const taken = await world.boot().resume('run');
    await world.untilCalled('a', 2);
    stale.resolve('stale');
    await expect(old.ended).rejects.toThrow('Run run was taken over by another process');
    fresh.resolve('fresh');
    await taken.ended;
    expect(world.state().steps.get('a').main.output).toEqual({ value: 'fresh' });
    expect(world.called).toEqual(['a', 'a', 'pay']);
  });

  it('so one engine that is asked twice runs it once', async () => {
    await Promise.all([world.run(flow), world.run(flow)]);
    expect(world.called).toEqual(['a', 'pay']);
  });

  it('so of two engines that create one id, only one runs it', async () => {
    const starts = [world.engine, world.boot()].map((engine) => engine.start({ id: 'run', flow }));
    const results = await Promise.allSettled(starts.map(async (start) => (await start).ended));
    expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(world.called).toEqual(['a', 'pay']);
  });

  it('and a new one is told the journal that its commits follow on', async () => {
    await world.start(flowOf([pause('nap', 5), step('a', { after: ['nap'] })]));
    await world.untilStatus('nap', 'waiting');
    world.crash();
    const heard = [];
    const engine = world.boot({
      onTakeOver: (_, entries) => heard.push(...entries),
      onCommit: ({ entries }) => heard.push(...entries),
    });
    world.clock.set(5);
    await world.outcome(await engine.resume('run'));
    expect(heard).toEqual(world.journal.entries('run'));
  });

  it('and a closed engine lets go of it, and takes no more', async () => {
    const run = await world.start(flowOf([pause('nap', '1d')]));
    await world.untilStatus('nap', 'waiting');
    await world.engine.close();
    await expect(run.ended).rejects.toThrow('The engine was closed.');
    await expect(world.engine.resume('run')).rejects.toThrow('The engine was closed.');
    expect([world.clock.sleepers.size, await world.journal.claim('run')]).toEqual([0, 2]);
  });
});

describe('a doubt that nobody has settled', () => {
  const pay = step('pay', { effects: 'once' });
  const policy = { timeout: 100, retry: { delay: 0 } };

  async function cutOff(flow) {
    world.hold('pay');
    await world.start(flow);
    await world.untilCalled('pay');
    delete world.handlers.pay;
    world.crash();
  }

  async function expectAskedAgain(id, frame) {
    const isAsked = () => tasksInDoubt(world.state(id)).some((doubt) => doubt.frame === frame);
    await world.until(() => isAsked() || world.called.length > 1);
    const [doubt] = tasksInDoubt(world.state(id));
    expect([world.called, doubt?.step]).toEqual([['pay'], 'pay']);
    await world.engine.command(id, { type: 'decide', doubt, decision: 'retry' });
    await world.untilRun('succeeded', id);
    expect(world.called).toEqual(['pay', 'pay']);
  }

  it.each([0, 100])('outlasts the timeout and retry of its loop (resumed at %i)', async (time) => {
    await cutOff(flowOf([control('loop', 'each', { items: [1], flow: [pay] }, policy)]));
    world.clock.set(time);
    await world.restart();
    await world.until(() => time > 0 || tasksInDoubt(world.state()).length > 0);
    world.clock.set(100);
    await expectAskedAgain('run', 2);
  });

  it('outlasts a cancel and a retry of its run', async () => {
    await cutOff(flowOf([pay]));
    const run = await world.restart();
    await world.untilStatus('pay', 'in-doubt');
    await world.engine.command('run', { type: 'cancel' });
    await run.ended;
    await world.start(undefined, { id: 'again', from: { run: 'run' } });
    await expectAskedAgain('again');
  });
});
