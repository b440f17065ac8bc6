import { beforeEach, describe, expect, it } from 'vitest';
import { MemoryOwners } from './memory-journal.ts';
import { control, flowOf, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World(new MemoryOwners())));

const flow = flowOf([step('a', { effects: 'idempotent' }), step('b', { after: ['a'] })], {
  $step: 'b',
});

/** Lets the engines poll until the work is done. */
async function polling(work) {
  let isDone = false;
  const result = work.finally(() => (isDone = true));
  result.catch(() => undefined);
  for (await world.settle(); !isDone; await world.settle())
    world.clock.set(world.clock.now() + 100);
  return result;
}

async function atWork() {
  const a = world.hold('a');
  const run = await world.start(flow);
  await world.untilCalled('a');
  return { a, run, crash: world.crash };
}

describe('of two engines on one store', () => {
  it('the second leaves a run to its live owner, and can follow it', async () => {
    const { a } = await atWork();
    const [{ handle }] = await world.boot().resumeAll();
    expect([handle.found, (await world.start(flow)).found]).toEqual(['elsewhere', 'elsewhere']);
    a.resolve();
    expect((await polling(world.outcome(handle))).output).toBe('b');
    expect(world.called).toEqual(['a', 'b']);
  });

  it('the follower takes over when the owner dies', async () => {
    const { crash } = await atWork();
    const outcome = world.outcome(await world.boot().resume('run'));
    delete world.handlers.a;
    crash();
    expect((await polling(outcome)).output).toBe('b');
  });

  it('only one goes on with a run that both resume at once', async () => {
    (await atWork()).crash();
    await world.settle();
    delete world.handlers.a;
    const handles = await Promise.all(
      [world.boot(), world.boot()].map((engine) => engine.resume('run')),
    );
    await polling(Promise.all(handles.map(({ ended }) => ended)));
    expect(world.called).toEqual(['a', 'a', 'b']);
  });

  it('both get the result of an id that both start at once', async () => {
    const starts = [world.engine, world.boot()].map(async (engine) =>
      world.outcome(await engine.start({ id: 'run', flow })),
    );
    expect(await polling(Promise.all(starts))).toMatchObject([{ output: 'b' }, { output: 'b' }]);
    expect(world.called).toEqual(['a', 'b']);
  });

  it('commands, answers and events reach the owner', async () => {
    const steps = [
      control('ask', 'approval', { message: '?' }),
      control('hear', 'event', { name: 'go' }),
      step('b', { after: ['ask', 'hear'] }),
    ];
    const run = await world.start(flowOf(steps));
    const other = world.boot();
    for (const type of ['pause', 'unpause', 'pause']) await other.command('run', { type });
    await world.answer({ approved: true });
    await other.publish({ name: 'go' });
    await polling(
      Promise.all([world.untilStatus('hear', 'succeeded'), world.untilStatus('ask', 'succeeded')]),
    );
    expect([world.state().status, world.called]).toEqual(['paused', []]);
    await other.command('run', { type: 'unpause' });
    expect((await polling(run.ended)).status).toBe('succeeded');
  });

  it('a command that the owner died before reading applies before the next step', async () => {
    const { crash } = await atWork();
    await world.boot().command('run', { type: 'cancel' });
    crash();
    await world.settle();
    expect(await world.outcome(await world.engine.resume('run'))).toEqual({ status: 'cancelled' });
    expect(world.called).toEqual(['a']);
  });

  it('an owner that is asked to hand over finishes its step first', async () => {
    const { a, run } = await atWork();
    const taking = world.boot().resume('run', { force: true });
    await polling(world.until(() => world.state().obeyed > 0));
    a.resolve();
    expect((await world.outcome(await polling(taking))).output).toBe('b');
    await expect(run.ended).rejects.toThrow('taken over');
    expect(world.called).toEqual(['a', 'b']);
  });

  it('an owner whose step goes on for long aborts it before the other begins', async () => {
    const signals = [];
    world.handlers.a = (_, { signal }) =>
      signals.push(signal) === 1 ? new Promise(() => undefined) : signals[0].aborted;
    await world.start(flowOf(flow.steps, { $step: 'a' }));
    await world.untilCalled('a');
    expect(
      (await world.outcome(await polling(world.boot().resume('run', { force: true })))).output,
    ).toBe(true);
  });

  it('an owner that is frozen is fenced', async () => {
    world.boot({
      commit: (appends) =>
        appends[0].from > 0 ? new Promise(() => undefined) : world.journal.commit(appends),
    });
    await world.start(flow);
    expect(
      (await world.outcome(await polling(world.boot().resume('run', { force: true })))).output,
    ).toBe('b');
    expect(world.called).toEqual(['a', 'b']);
  });
});

describe('an engine that cannot work on a run', () => {
  const refuses = () => {
    throw new Error('Not registered.');
  };

  it('leaves it untouched', async () => {
    (await atWork()).crash();
    await world.settle();
    await expect(world.boot({ canResume: refuses }).resume('run')).rejects.toThrow(
      'Not registered.',
    );
    expect((await world.journal.find('run')).epoch).toBe(1);
  });

  it.each([{ canResume: refuses }, { passive: true }])(
    'still records an answer, and lets go: %o',
    async (options) => {
      await world.start(
        flowOf([control('ask', 'approval', { message: '?' }), step('b', { after: ['ask'] })]),
      );
      await world.untilRun('waiting');
      await world.engine.close();
      world.boot(options);
      expect(await world.answer({ approved: true })).toBe(true);
      await world.settle();
      expect(world.called).toEqual([]);
      expect((await world.outcome(await world.boot().resume('run'))).status).toBe('succeeded');
    },
  );

  it('sees a cancel through before it has drained', async () => {
    (await atWork()).crash();
    await world.settle();
    await world.boot({ passive: true }).command('run', { type: 'cancel' });
    await world.engine.drain();
    expect(world.state().status).toBe('cancelled');
  });
});

describe('what another engine sent in time counts, though no poll came before the timeout', () => {
  async function waiting(kind, input) {
    const wait = control('wait', kind, { ...input, timeout: 50 });
    const run = await world.start(flowOf([wait], { $step: 'wait' }));
    await world.untilRun('waiting');
    world.boot();
    return run;
  }

  it('an event', async () => {
    const run = await waiting('event', { name: 'paid' });
    await world.engine.publish({ name: 'paid', payload: 5 });
    world.clock.set(50);
    expect((await world.outcome(run)).output).toBe(5);
  });

  it('an answer', async () => {
    const run = await waiting('approval', { message: 'Go on?' });
    expect(await world.answer({ approved: true })).toBe(true);
    world.clock.set(50);
    expect((await world.outcome(run)).output).toMatchObject({ approved: true });
  });
});
