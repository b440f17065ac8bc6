import { once } from 'node:events';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { deferred } from './deferred.ts';
import { control, flowOf, operation, step, World } from './testing/world.ts';

let world: World;
beforeEach(() => void (world = new World()));

describe('an expression that is cut off', () => {
  /** The first expression goes on until it is aborted. Resolves once it has begun. */
  function holdExpression() {
    const begun = deferred();
    vi.spyOn(world.sandbox, 'run').mockImplementationOnce(async (_, { signal }) => {
      begun.resolve();
      await once(signal, 'abort');
      throw signal.reason;
    });
    return begun.promise;
  }

  it("in a compensation's input lets the cancelled run end", async () => {
    const begun = holdExpression();
    world.fail('b');
    const compensate = operation('undo', { value: { $expr: '1' } });
    const run = await world.start(flowOf([step('a', { compensate }), step('b', { after: ['a'] })]));
    await begun;
    await world.engine.command('run', { type: 'cancel' });
    expect((await world.outcome(run)).error.message).toBe('b broke');
  });

  it('does not count as a false condition', async () => {
    const begun = holdExpression();
    const flow = [step('a', { when: { $if: { $expr: 'true' }, then: true, else: false } })];
    const policy = { timeout: 10, retry: { delay: 0 } };
    const run = await world.start(
      flowOf([control('call', 'call', { flow }, policy)], { $step: 'call' }),
    );
    await begun;
    world.clock.set(10);
    expect((await world.outcome(run)).output).toBe('a');
  });
});

it('a failing run does not wait for a stubborn handler whose retry will never come', async () => {
  world.handlers.a = () => new Promise(() => undefined);
  const b = world.hold('b');
  const run = await world.start(
    flowOf([step('a', { timeout: 10, retry: { delay: 0 } }), step('b')]),
  );
  await world.clock.skipAhead();
  await world.untilStatus('a', 'retrying');
  b.reject(new Error('b broke'));
  expect((await world.outcome(run)).error.message).toBe('b broke');
});

describe('a run that is being created', () => {
  const flow = flowOf([step('a', { effects: 'once' })]);

  /** Holds up the commit that creates the run, while another run keeps a drain from ending. */
  async function creating(before = () => undefined) {
    const [reached, written] = [deferred(), deferred()];
    world.boot({
      async commit(appends) {
        if (appends.some(({ runId }) => runId === 'run')) {
          reached.resolve();
          await written.promise;
        }
        return world.journal.commit(appends);
      },
    });
    const busy = world.hold('busy');
    await world.start(flowOf([step('busy', { effects: 'once' })]), { id: 'busy' });
    await world.untilCalled('busy');
    before();
    const run = world.start(flow);
    await reached.promise;
    return { run, busy, written };
  }

  it('takes no step once a drain has begun', async () => {
    const { busy, written } = await creating();
    const drained = world.engine.drain();
    written.resolve();
    await world.settle();
    busy.resolve();
    await drained;
    expect(world.called).toEqual(['busy']);
  });

  it('goes on when the drain is called off', async () => {
    const regret = new AbortController();
    let drained;
    const { run, written } = await creating(() => {
      drained = world.engine.drain(Infinity, regret.signal);
    });
    regret.abort();
    await drained;
    written.resolve();
    expect((await world.outcome(await run)).status).toBe('succeeded');
  });
});
