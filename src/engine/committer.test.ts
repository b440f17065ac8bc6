import { beforeEach, describe, expect, it, vi } from 'vitest';
import { deferred } from './deferred.ts';
import { flowOf, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

const effects = flowOf(
  [step('a', { effects: 'once' }), step('b', { effects: 'idempotent', after: ['a'] })],
  { $step: 'b' },
);

/** Boots a process whose commits, from the first that holds this kind of entry, wait to be let in. */
function holdCommitOf(type, observer = {}) {
  const [reached, opened] = [deferred(), deferred()];
  world.boot({
    ...observer,
    async commit(appends) {
      if (appends.some(({ entries }) => entries.some((entry) => entry.type === type))) {
        reached.resolve();
        await opened.promise;
      }
      return world.journal.commit(appends);
    },
  });
  return { reached: reached.promise, open: opened.resolve };
}

describe('commits', () => {
  it("carry a step's result together with the next step's intent", async () => {
    await world.run(effects);
    const told = ({ type, step }) => [type, step].filter(Boolean).join(' ');
    expect(world.journal.commits.map(([{ entries }]) => entries.map(told))).toEqual([
      ['run.started'],
      ['run.admitted', 'task.started a'],
      ['task.succeeded a', 'task.started b'],
      ['task.succeeded b', 'run.ended'],
    ]);
  });

  it('hold back an effect until its intent is durable, but not a step without one', async () => {
    const commit = holdCommitOf('task.started');
    const steps = [step('x'), step('y', { after: ['x'] }), step('pay', { effects: 'once' })];
    const run = await world.start(flowOf(steps));
    await commit.reached;
    await world.clock.nextTurn();
    expect(world.called).toEqual(['x', 'y']);
    commit.open();
    await run.ended;
    expect(world.called).toEqual(['x', 'y', 'pay']);
  });

  it('come before anything is announced or returned', async () => {
    const heard = [];
    const onCommit = ({ entries }) => heard.push(...entries.map(({ type }) => type));
    const commit = holdCommitOf('run.ended', { onCommit });
    const ended = (await world.start(flowOf([step('a')]))).ended.then(() => heard.push('returned'));
    await commit.reached;
    await world.clock.nextTurn();
    expect(heard).toEqual(['run.started']);
    commit.open();
    await ended;
    expect(heard.slice(1)).toEqual([
      'run.admitted',
      'task.started',
      'task.succeeded',
      'run.ended',
      'returned',
    ]);
  });

  it('are shared by the runs that have something to record', async () => {
    const gate = world.hold('a');
    const ids = Array.from({ length: 50 }, (_, at) => `run ${at}`);
    const runs = await Promise.all(ids.map((id) => world.start(effects, { id })));
    await world.untilCalled('a', 50);
    const before = world.journal.commits.length;
    gate.resolve();
    await Promise.all(runs.map(({ ended }) => ended));
    expect(world.journal.commits.slice(before).map(({ length }) => length)).toEqual([50, 50]);
  });
});

describe('when storage refuses writes', () => {
  const full = new Error('The disk is full.');

  it('the run stands still, says so, and then goes on with nothing lost', async () => {
    const onStall = vi.fn();
    let refusals = 0;
    world.handlers.a = () => void (refusals = 3);
    world.boot({
      onStall,
      commit: (appends) => (refusals-- > 0 ? Promise.reject(full) : world.journal.commit(appends)),
    });
    const run = await world.start(effects);
    for (const time of [100, 600, 2600]) {
      expect(await world.clock.skipAhead()).toBe(time);
      expect(world.called).toEqual(['a']);
    }
    expect((await world.outcome(run)).output).toBe('b');
    expect(world.called).toEqual(['a', 'b']);
    expect(onStall.mock.calls.flat()).toEqual([full, full, full, undefined]);
  });

  it('a large result is kept until it fits, and its step does not fail', async () => {
    const large = 'x'.repeat(100_000);
    world.clock.hurried = true;
    world.handlers.b = () => {
      vi.spyOn(world.chunks, 'put').mockRejectedValueOnce(full);
      return large;
    };
    expect((await world.run(effects)).output).toBe(large);
    expect(world.called).toEqual(['a', 'b']);
  });

  it('closing gives up, and leaves a journal that can be resumed', async () => {
    const stalled = deferred();
    world.boot({
      onStall: stalled.resolve,
      commit: (appends) =>
        appends[0].from > 0 ? Promise.reject(full) : world.journal.commit(appends),
    });
    const run = await world.start(effects);
    await stalled.promise;
    await world.engine.close();
    await expect(run.ended).rejects.toThrow();
    expect(world.called).toEqual([]);
    expect((await world.outcome(await world.restart())).output).toBe('b');
  });
});

it('an observer that throws stops only the run that it was told of', async () => {
  const world = new World();
  const error = new Error('The observer broke.');
  world.boot({
    onCommit({ runId, from }) {
      if (runId === 'x' && from > 0) throw error;
    },
  });
  const flow = flowOf([step('a', { effects: 'once' })]);
  const runs = await Promise.allSettled(['x', 'y'].map((id) => world.run(flow, { id })));
  expect(runs).toMatchObject([{ reason: error }, { value: { status: 'succeeded' } }]);
});
