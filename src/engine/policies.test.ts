import { beforeEach, describe, expect, it } from 'vitest';
import { deferred } from './deferred.ts';
import { retryDelay } from './retry.ts';
import { flowOf, operation, pause, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

describe('retry', () => {
  it('backs off, and fails once the retries are spent', async () => {
    world.fail('a');
    world.clock.hurried = true;
    const retry = { maxRetries: 3, delay: '1s', backoff: 3 };
    const { error } = await world.run(flowOf([step('a', { retry })]));
    expect(error).toEqual({ code: 'COMPONENT_FAILED', message: 'a broke', step: 'a' });
    expect(world.calls.map(({ at }) => at)).toEqual([0, 1000, 4000, 13_000]);
  });

  it.each([0, 2])('stops at the first success, after %i failures', async (failures) => {
    world.fail('a', failures);
    const flow = flowOf([step('a', { retry: { maxRetries: 4, delay: 0 } })], { $step: 'a' });
    expect((await world.run(flow)).output).toBe('a');
    expect(world.calls).toHaveLength(failures + 1);
  });

  it("takes Stepflow's retry action as shorthand", async () => {
    world.fail('a');
    world.clock.hurried = true;
    await world.run(flowOf([step('a', { onError: { action: 'retry', maxRetries: 2 } })]));
    expect(world.calls.map(({ at }) => at)).toEqual([0, 1000, 3000]);
  });

  it('does not try a wrong input again', async () => {
    const bad = { id: 'a', component: '/once', input: { name: { $input: 'n' } }, retry: {} };
    const { error } = await world.run(flowOf([bad]), { input: { n: 5 } });
    const message = '"name" must be text, but is a number.';
    expect(error).toEqual({ code: 'INVALID_INPUT', message, step: 'a' });
    expect(world.state().steps.get('a').main.attempts).toBe(1);
  });

  it('takes a random share off each pause, after the limit, and keeps that across a restart', async () => {
    world.fail('a');
    const retry = { maxRetries: 3, delay: 1000, backoff: 10, maxDelay: '20s', jitter: 0.5 };
    await world.start(flowOf([step('a', { retry })]));
    await world.untilStatus('a', 'retrying');
    world.chance = 0.2;
    world.clock.hurried = true;
    await world.outcome(await world.restart());
    expect(world.calls.map(({ at }) => at)).toEqual([0, 750, 9750, 27_750]);
  });

  it('lets a pause grow to a day at most', () => {
    const after = (delay) => retryDelay({ retry: { maxRetries: 5000, delay } }, 4000);
    expect([after(0), after('1s'), after('2d')]).toEqual([0, 86_400_000, 172_800_000]);
  });
});

describe('timeout', () => {
  it('aborts the handler and fails the step', async () => {
    world.hold('slow');
    const run = await world.start(flowOf([step('slow', { timeout: '2s' })]));
    expect(await world.clock.skipAhead()).toBe(2000);
    expect((await world.outcome(run)).error).toEqual({
      code: 'TIMEOUT',
      message: 'It took longer than its timeout of 2 s.',
      step: 'slow',
    });
  });

  it('never lets an attempt overlap the next', async () => {
    const stubborn = deferred();
    world.handlers.a = () => (world.calls.length === 1 ? stubborn.promise : 'second');
    const flow = flowOf([step('a', { timeout: 10, retry: { delay: 0 } })], { $step: 'a' });
    const run = await world.start(flow);
    await world.clock.skipAhead();
    await world.untilStatus('a', 'retrying');
    expect(world.calls).toHaveLength(1);
    stubborn.resolve('too late');
    expect((await world.outcome(run)).output).toBe('second');
  });

  it('fails on time although the handler ignores its signal', async () => {
    world.handlers.a = () => new Promise(() => undefined);
    world.clock.hurried = true;
    expect((await world.run(flowOf([step('a', { timeout: 10 })]))).error.code).toBe('TIMEOUT');
  });

  it('leaves no timer behind a step that was quick', async () => {
    await world.run(flowOf([step('a', { timeout: '1h' })]));
    expect(world.clock.sleepers.size).toBe(0);
  });

  it('fails a wait that would outlast it', async () => {
    const { error } = await world.run(flowOf([pause('nap', '2m', { timeout: '1m' })]));
    expect(error.message).toBe('The wait would outlast its timeout of 1 min.');
  });
});

describe('onError', () => {
  it.each([
    [{ action: 'skip' }, null],
    [{ action: 'useDefault' }, null],
    [{ action: 'useDefault', defaultValue: { n: 0 } }, { n: 0 }],
    [{ action: 'fallback', ...operation('spare', { value: { $step: 'other' } }) }, 'other'],
  ])('%j gives dependants %j once retries are spent', async (onError, result) => {
    world.fail('a');
    const steps = [
      step('a', { onError, retry: { maxRetries: 1, delay: 0 } }),
      step('b', { value: [{ $step: 'a' }] }),
      step('other'),
    ];
    expect((await world.run(flowOf(steps, { $step: 'b' }))).output).toEqual([result]);
    expect(world.called.filter((name) => name === 'a')).toHaveLength(2);
    expect(world.statuses().a).toBe('recovered');
  });

  it("fails the run with the fallback's error if that fails too", async () => {
    world.fail('a');
    world.fail('spare');
    const onError = { action: 'fallback', ...operation('spare') };
    expect((await world.run(flowOf([step('a', { onError })]))).error.message).toBe('spare broke');
  });
});

describe('a failing run', () => {
  const undone = (id, more = {}) =>
    step(id, { compensate: operation(`undo ${id}`, { value: { $step: id } }), ...more });

  it('finishes the steps under way, starts no more, and gives up its waits', async () => {
    world.fail('bad');
    const busy = world.hold('busy');
    const steps = [step('busy'), pause('nap', '1d'), step('bad'), step('z', { after: ['busy'] })];
    const run = await world.start(flowOf(steps));
    await world.untilStatus('bad', 'failed');
    busy.resolve();
    expect((await world.outcome(run)).status).toBe('failed');
    expect(world.statuses()).toEqual({ busy: 'succeeded', nap: 'cancelled', bad: 'failed' });
  });

  it('compensates finished steps, dependants first, with their results', async () => {
    world.fail('bad');
    const steps = [
      undone('b', { after: ['a'], value: 'booking' }),
      undone('bad', { after: ['b'] }),
      undone('skipped', { when: false }),
      undone('a'),
    ];
    expect((await world.run(flowOf(steps))).error.step).toBe('bad');
    expect(world.calls.slice(3)).toMatchObject([
      { name: 'undo b', value: 'booking' },
      { name: 'undo a', value: 'a' },
    ]);
  });

  it('compensates a step that its fallback finished, but not one given a default', async () => {
    for (const name of ['a', 'b', 'bad']) world.fail(name);
    const steps = [
      undone('a', { onError: { action: 'fallback', ...operation('spare') } }),
      undone('b', { onError: { action: 'skip' } }),
      step('bad', { after: ['a', 'b'] }),
    ];
    await world.run(flowOf(steps));
    expect(world.calls.filter(({ name }) => name.startsWith('undo'))).toMatchObject([
      { name: 'undo a', value: 'spare' },
    ]);
  });

  it('goes on compensating after one compensation fails', async () => {
    world.fail('bad');
    world.fail('undo b');
    const steps = [undone('a'), undone('b', { after: ['a'] }), step('bad', { after: ['b'] })];
    expect((await world.run(flowOf(steps))).error.message).toBe('bad broke');
    expect(world.statuses()).toEqual({ a: 'compensated', b: 'failed', bad: 'failed' });
  });

  it('keeps its log and its error short', async () => {
    world.handlers.a = (_, { log }) => {
      for (let line = 0; line < 1000; line++) log('x'.repeat(5000));
      throw new Error('y'.repeat(100_000));
    };
    expect((await world.run(flowOf([step('a')]))).error.message).toHaveLength(4000);
    const { logs } = world.state().steps.get('a').main;
    expect([logs.length, logs[0].length]).toEqual([201, 1001]);
    expect(logs.at(-1)).toBe('Only the first 200 lines are kept.');
  });
});

describe('cancel', () => {
  it('aborts handlers and waits, and neither retries nor compensates', async () => {
    world.hold('busy');
    const steps = [
      step('done', { compensate: operation('undo') }),
      step('busy', { retry: {}, onError: { action: 'skip' } }),
      step('never', { after: ['busy'] }),
      pause('nap', '1d'),
    ];
    const run = await world.start(flowOf(steps));
    await world.untilStatus('nap', 'waiting');
    await world.engine.command('run', { type: 'cancel' });
    expect(world.state().cancelling).toBe(true);
    expect(await world.outcome(run)).toEqual({ status: 'cancelled' });
    expect(world.statuses()).toEqual({ done: 'succeeded', busy: 'cancelled', nap: 'cancelled' });
    expect(world.called).toEqual(['done', 'busy']);
  });

  it('ends a run that nobody owns without taking a step, even if its flow is lost', async () => {
    world.hold('busy');
    await world.start(flowOf([step('busy')]));
    await world.untilStatus('busy', 'running');
    world.crash();
    world.chunks.records.clear();
    await expect(world.boot().resume('run')).rejects.toThrow('is not on this device');
    await world.engine.command('run', { type: 'cancel' });
    await world.until(() => world.state().status === 'cancelled');
    expect(world.called).toEqual(['busy']);
  });

  it('leaves alone a run that has ended or is unknown', async () => {
    await world.run(flowOf([step('a')]));
    const commits = world.journal.commits.length;
    await Promise.all([
      world.engine.command('run', { type: 'cancel' }),
      world.engine.command('other', { type: 'cancel' }),
    ]);
    expect(world.journal.commits).toHaveLength(commits);
  });
});
