import { describe, expect, it, vi } from 'vitest';
import { FakeClock } from '../../engine/testing/fake-clock.ts';
import { deferred } from '../../engine/deferred.ts';
import { StepFailure, StepTimeoutError, WorkflowEngineError } from '../index.ts';
import { testEngine } from '../testing/engine.ts';
import { brief, fail, held, listen, run, runSteps, step, workflow } from '../testing/workflows.ts';

const broken = () => vi.fn(() => fail());

describe('the context', () => {
  it('gives a handler its run, its step and the results so far', async () => {
    const logger = { debug() {}, info: vi.fn(), warn() {}, error() {} };
    const engine = testEngine({ logger });
    let seen;
    const look = (ctx) => {
      ctx.logger.info('hello', 1);
      seen = { ...ctx, results: { ...ctx.results } };
    };
    engine.registerWorkflow(workflow([step('a', () => ({ at: new Date(0) })), step('b', look)]));
    const given = { input: { n: 1 }, metadata: { user: 'ann' }, variables: { url: 'x' } };
    const { id } = await run(engine, given);
    expect(seen).toMatchObject({ ...given, runId: id, kind: 'job', currentStep: 'b', attempt: 1 });
    expect(seen.results).toEqual({ a: { at: '1970-01-01T00:00:00.000Z' } });
    expect(logger.info).toHaveBeenCalledWith(`[run:${id}][step:b] hello`, 1);
  });

  it('keeps what a handler changes out of the record', async () => {
    const engine = testEngine();
    const spoil = ({ input, results, metadata }) => void (input.n = results.a.n = metadata.n = 2);
    const echo = { key: 'echo', component: '/noop', input: [{ $input: 'n' }, { $step: 'a' }] };
    engine.registerWorkflow(workflow([step('a', () => ({ n: 1 })), step('b', spoil), echo]));
    expect(await run(engine, { input: { n: 1 }, metadata: { n: 1 } })).toMatchObject({
      ...{ input: { n: 1 }, metadata: { n: 1 } },
      context: { a: { n: 1 }, echo: [1, { n: 1 }] },
    });
  });

  it('takes any text as a key', async () => {
    const keys = ['__proto__', 'constructor', '$step', 'a.b', '{{ x }}'];
    const last = step('last', ({ results }) => Object.keys(results));
    const { context } = await runSteps(testEngine(), [...keys.map((key) => step(key)), last]);
    expect([context.last, Object.keys(context)]).toEqual([keys, [...keys, 'last']]);
  });
});

describe('a failed attempt', () => {
  it('ends the run by default, with its message and where it was', async () => {
    const [first, next] = [broken(), vi.fn()];
    const record = await runSteps(testEngine(), [
      step('a'),
      step('b', first, { maxRetries: 5 }),
      step('c', next),
    ]);
    expect(record).toMatchObject({ status: 'failed', context: { a: 'a' } });
    expect(record.error).toEqual({
      ...{ code: 'STEP_ERROR', message: 'broke', details: { stepKey: 'b', attempt: 1 } },
      stack: expect.stringContaining('workflows.ts'),
    });
    expect([first.mock.calls.length, next.mock.calls.length]).toEqual([1, 0]);
  });

  it('is retried three times, after 1, 2 and 4 seconds, with one idempotency key', async () => {
    const clock = new FakeClock();
    const engine = testEngine({ clock });
    const heard = listen(engine);
    const calls = [];
    const handler = (ctx) => calls.push([clock.now(), ctx.idempotencyKey]) && fail();
    const ended = runSteps(engine, [step('a', handler)], { defaultOnError: 'retry' });
    for (const times of [1, 2, 3]) {
      clock.set(clock.now() + (await heard.until('step.retry a', times)).payload.delay);
    }
    expect((await ended).error.details.attempt).toBe(4);
    expect(calls).toEqual([0, 1000, 3000, 7000].map((time) => [time, calls[0][1]]));
  });

  it('leaves no result when it is skipped, unlike a step that returns null', async () => {
    const steps = [
      step('a', fail),
      step('b', () => null),
      step('c', (ctx) => ({ ...ctx.results })),
    ];
    const { context } = await runSteps(testEngine(), steps, { defaultOnError: 'skip' });
    expect(context).toStrictEqual({ b: null, c: { b: null } });
  });

  it('takes a fallback or a default once its retries are spent', async () => {
    const handler = broken();
    const retry = { onError: 'retry', maxRetries: 1, retryDelay: 0, retryJitter: 1 };
    const { context } = await runSteps(testEngine(), [
      step('a', handler, { ...retry, fallback: ({ currentStep }) => `spare ${currentStep}` }),
      step('b', fail, { defaultValue: { $step: 'a' } }),
      step('c', fail, { defaultValue: null }),
      step('d', ({ results }) => results.c === null),
    ]);
    expect(context).toEqual({ a: 'spare a', b: { $step: 'a' }, c: null, d: true });
    expect(handler).toHaveBeenCalledTimes(2);
  });

  it('is final, and has its own code, if it throws such a StepFailure', async () => {
    const options = { code: 'DECLINED', retry: false, details: { card: 4 } };
    const handler = vi.fn(() => Promise.reject(new StepFailure('No funds.', options)));
    const { error } = await runSteps(testEngine(), [step('a', handler, { onError: 'retry' })]);
    expect(error).toMatchObject({ code: 'DECLINED', details: { card: 4, attempt: 1 } });
  });

  it("keeps the code of a WorkflowEngineError in the step's record", async () => {
    const engine = testEngine();
    const circular = {};
    circular.self = circular;
    const handler = () => Promise.reject(new WorkflowEngineError('MINE', 'No.', circular));
    const { id, error } = await runSteps(engine, [step('a', handler)]);
    expect(error).toMatchObject({ code: 'STEP_ERROR', details: { cause: 'MINE' } });
    expect((await engine.getStorage().getStepsForRun(id))[0].error.code).toBe('MINE');
  });

  it.each([1n, () => 1])(
    'is not repeated for a result that JSON cannot hold: %s',
    async (value) => {
      const { error } = await runSteps(testEngine(), [
        step('a', () => value, { onError: 'retry' }),
      ]);
      expect(error.message).toMatch(/cannot be stored as JSON/);
      expect(error.details.attempt).toBe(1);
    },
  );

  it('undoes the finished steps, last first, each with its result', async () => {
    const engine = testEngine();
    const heard = listen(engine);
    const undone = [];
    const compensate = ({ results }, result) => void undone.push([result, results.a]);
    const steps = ['a', 'b'].map((key) => step(key, () => `did ${key}`, { compensate }));
    await runSteps(engine, [...steps, step('c', fail, { compensate })]);
    expect(undone).toEqual([
      ['did b', 'did a'],
      ['did a', 'did a'],
    ]);
    expect(heard.events.slice(-3).map(brief)).toEqual([
      'step.compensated b',
      'step.compensated a',
      'run.failed',
    ]);
  });
});

describe('timeouts', () => {
  it('aborts a step, and never lets its handler overlap the retry', async () => {
    const clock = new FakeClock();
    const engine = testEngine({ clock });
    const heard = listen(engine);
    const [entered, ended] = [deferred(), deferred()];
    const order = [];
    const handler = async ({ attempt, signal }) => {
      order.push(`begin ${attempt}`);
      entered.resolve(signal);
      if (attempt === 1) await ended.promise;
      order.push(`end ${attempt}`);
    };
    const hooks = { onStepError: vi.fn(), afterStep: vi.fn() };
    const policy = { timeout: 50, onError: 'retry', retryDelay: 0 };
    const record = runSteps(engine, [step('a', handler, policy)], { hooks });
    const signal = await entered.promise;
    clock.set(50);
    expect((await heard.until('step.retry a')).payload.code).toBe('STEP_TIMEOUT');
    await runSteps(engine, [step('meanwhile')], { kind: 'other' });
    ended.resolve();
    expect([(await record).status, signal.aborted]).toEqual(['succeeded', true]);
    expect(order).toEqual(['begin 1', 'end 1', 'begin 2', 'end 2']);
    expect(hooks.onStepError.mock.calls[0][2]).toBeInstanceOf(StepTimeoutError);
    expect(hooks.afterStep).toHaveBeenCalledOnce();
  });

  it.each([
    ['the default', {}, {}, 300],
    ['the default, for a timeout of 0', { timeout: 0 }, {}, 300],
    ["the workflow's", { timeout: 200 }, {}, 200],
    ["the start's", { timeout: 200 }, { timeout: 100 }, 100],
  ])('fails a run at %s', async (_, definition, options, timeoutMs) => {
    const clock = new FakeClock();
    const engine = testEngine({ clock, settings: { defaultTimeout: 300 } });
    const [heard, hold] = [listen(engine), held()];
    engine.registerWorkflow(workflow([step('a', hold.handler, { onError: 'skip' })], definition));
    const record = run(engine, options);
    await hold.entered;
    clock.set(timeoutMs);
    expect(await record).toMatchObject({
      status: 'failed',
      timeoutMs,
      error: { code: 'WORKFLOW_TIMEOUT' },
    });
    expect(heard.events.at(-1).eventType).toBe('run.timeout');
  });
});

describe('order', () => {
  it('goes on after a step whose skipIf holds', async () => {
    const skipIf = async ({ results }) => results.a === 'a';
    const { context } = await runSteps(testEngine(), [
      step('a'),
      step('b', fail, { skipIf }),
      step('c'),
    ]);
    expect(context).toEqual({ a: 'a', c: 'c' });
  });

  it('runs the branches of a graph at once, and joins them', async () => {
    const [left, right] = [held(), held()];
    const join = step('join', ({ results }) => results.left + results.right, {
      after: ['left', 'right'],
    });
    const record = runSteps(testEngine(), [
      join,
      step('left', left.handler, { after: [] }),
      step('right', right.handler, { after: [] }),
    ]);
    await Promise.all([left.entered, right.entered]);
    left.release(1);
    right.release(2);
    expect((await record).context.join).toBe(3);
  });

  it('polls a status check with the ticket, and only then calls afterStep', async () => {
    const states = [{ state: 'pending' }, { state: 'done', result: 'report' }];
    const [status, afterStep] = [vi.fn(() => states.shift()), vi.fn()];
    const steps = [step('a', () => 'ticket', { status, statusInterval: 0 })];
    expect((await runSteps(testEngine(), steps, { hooks: { afterStep } })).context.a).toBe(
      'report',
    );
    expect(status.mock.calls.map(([, ticket]) => ticket)).toEqual(['ticket', 'ticket']);
    expect(afterStep.mock.calls.map(([, , result]) => result)).toEqual(['report']);
  });
});

it('writes and reads a journal that grows linearly with 1,000 steps of 1 kB', async () => {
  async function measure(count) {
    const engine = testEngine();
    const { journal, chunks } = engine.getStorage().stores;
    const spies = [
      vi.spyOn(journal, 'commit'),
      vi.spyOn(journal, 'read'),
      vi.spyOn(globalThis, 'structuredClone'),
    ];
    const steps = Array.from({ length: count }, (_, at) => step(`s${at}`, () => 'x'.repeat(1000)));
    expect(Object.keys((await runSteps(engine, steps)).context)).toHaveLength(count);
    const [written, , copied] = spies.map(({ mock }) => JSON.stringify(mock.calls).length);
    const reads = spies[1].mock.calls.length;
    spies[2].mockRestore();
    const blobs = [...chunks.records.values()].reduce((sum, { length }) => sum + length, 0);
    return { stored: written + blobs, copied, reads };
  }
  const [small, large] = [await measure(100), await measure(1000)];
  expect(large.stored).toBeLessThan(2_000_000);
  expect(large.stored / small.stored).toBeLessThan(10.5);
  expect(large.copied / small.copied).toBeLessThan(10.5);
  expect(large.reads).toBe(small.reads);
});
