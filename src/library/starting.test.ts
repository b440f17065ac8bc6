import { expect, it, vi } from 'vitest';
import { z } from 'zod';
import { FakeClock } from '../engine/testing/fake-clock.ts';
import { RunNotFoundError, WaitForRunTimeoutError } from './errors.ts';
import { testEngine } from './testing/engine.ts';
import { fail, held, listen, run, runSteps, step, workflow } from './testing/workflows.ts';

it('queues runs beyond the limit, and admits the highest priority first', async () => {
  const [engine, hold, order] = [testEngine({ settings: { maxConcurrency: 1 } }), held(), []];
  const handler = (ctx) => order.push(ctx.input.name) && hold.handler(ctx);
  engine.registerWorkflow(workflow([step('a', handler)]));
  const ids = [];
  for (const [name, priority] of Object.entries({ first: 0, low: -1, x: 0, high: 5, y: 0 })) {
    ids.push(await engine.startRun({ kind: 'job', input: { name }, priority }));
  }
  const counts = () => [engine.getActiveRunCount(), engine.getQueuedRunCount()];
  expect(counts()).toEqual([1, 4]);
  expect(await engine.getRunStatus(ids[1])).toMatchObject({ status: 'queued', priority: -1 });
  hold.release();
  await Promise.all(ids.map((id) => engine.waitForRun(id)));
  expect([order, counts()]).toEqual([
    ['first', 'high', 'x', 'y', 'low'],
    [0, 0],
  ]);
});

it("keeps to a workflow's own concurrency, and to a run's", async () => {
  const [engine, hold] = [testEngine({ settings: { maxConcurrency: 0 } }), held()];
  const heard = listen(engine);
  const steps = ['a', 'b'].map((key) => step(key, hold.handler, { after: [] }));
  engine.registerWorkflow(workflow(steps, { concurrency: 1 }));
  const records = Promise.all([1, 2].map(() => run(engine, { stepConcurrency: 1 })));
  await Promise.all([hold.entered, heard.until('run.queued')]);
  expect(heard.events.filter(({ eventType }) => eventType === 'step.started')).toHaveLength(1);
  hold.release();
  expect((await records).map(({ status }) => status)).toEqual(['succeeded', 'succeeded']);
});

it('has one run for an idempotency key, also when starts race', async () => {
  const [engine, handler] = [testEngine(), vi.fn()];
  engine.registerWorkflow(workflow([step('a', handler)]));
  const keyed = (idempotencyKey) => run(engine, { idempotencyKey }).then(({ id }) => id);
  const ids = [
    ...(await Promise.all([keyed('x'), keyed('x')])),
    await keyed('x'),
    await keyed('y'),
  ];
  expect(ids.map((id) => id === ids[0])).toEqual([true, true, true, false]);
  expect(handler).toHaveBeenCalledTimes(2);
});

it.each([
  [{ required: ['n'], properties: { n: { type: 'number' }, unit: { default: 'kg' } } }],
  [z.object({ n: z.number(), unit: z.string().default('kg') })],
])('checks the input against a schema, and fills in its defaults: %#', async (inputSchema) => {
  const engine = testEngine();
  engine.registerWorkflow(workflow([step('a', ({ input }) => input)], { inputSchema }));
  const refusal = { code: 'INVALID_INPUT', message: expect.stringContaining('"n"') };
  await expect(run(engine, { input: { n: 'one' } })).rejects.toMatchObject(refusal);
  expect((await run(engine, { input: { n: 1 } })).context.a).toEqual({ n: 1, unit: 'kg' });
  expect(engine.getStorage().getStats().runs).toBe(1);
});

it.each([
  [{ input: { n: 1n } }, 'Its input cannot be stored as JSON'],
  [{ metadata: 'ann' }, '"metadata" must be an object'],
  [{ idempotencyKey: '' }, '"idempotencyKey" must be text'],
  [{ priority: NaN }, 'The priority must be a number'],
  [{ delay: NaN }, 'The delay must be 0 or more'],
  [{ timeout: '5m' }, 'The timeout must be 0 or more'],
  [{ parentRunId: 7 }, '"parentRunId" must be text'],
  [{ variant: 'fast' }, 'no variant "fast"'],
  [{ from: { step: 'z' } }, 'no step "z"'],
])('refuses to start with bad options: %#', async (options, reason) => {
  const engine = testEngine();
  engine.registerWorkflow(workflow([step('a')]));
  await expect(run(engine, options)).rejects.toThrow(reason);
});

it('shows the variant that was chosen, and why', async () => {
  const engine = testEngine();
  const conditions = [{ field: 'size', operator: 'gt', value: 10 }];
  const variants = [{ name: 'bulk', conditions, variables: { batch: 50 } }, { name: 'plain' }];
  const output = { $variable: 'batch', default: 1 };
  engine.registerFlow({ millrace: 1, name: 'job', variants, steps: [], output });
  const variant = { name: 'bulk', reason: expect.stringContaining('size') };
  expect(await run(engine, { input: { size: 11 } })).toMatchObject({ variant, output: 50 });
  expect((await run(engine, { input: { size: 11 }, variant: 'plain' })).output).toBe(1);
});

it('starts at a chosen step with the results that it is given', async () => {
  const engine = testEngine();
  engine.registerWorkflow(workflow([step('a', fail), step('b', ({ results }) => results.a + 1)]));
  const { context } = await run(engine, { from: { step: 'b', results: { a: 1 } } });
  expect(context).toEqual({ a: 1, b: 2 });
});

it('retries from the failed step, from a chosen one, or with the steps as they are now', async () => {
  const [engine, first] = [testEngine(), vi.fn(() => 'a')];
  const { id } = await runSteps(engine, [step('a', first), step('b', () => fail())]);
  const retry = async (options) => engine.waitForRun(await engine.retryRun(id, options));
  expect(await retry()).toMatchObject({ status: 'failed', from: { run: id }, context: { a: 'a' } });
  expect(first).toHaveBeenCalledTimes(1);
  await retry({ step: 'a' });
  expect(first).toHaveBeenCalledTimes(2);
  engine.replaceStep('job', 'b', step('mended'));
  await expect(retry()).rejects.toMatchObject({ code: 'HANDLER_NOT_FOUND' });
  expect((await retry({ useCurrentDefinition: true })).output).toEqual({
    a: 'a',
    mended: 'mended',
  });
  expect(first).toHaveBeenCalledTimes(2);
});

it('starts each child once, however often its step is retried', async () => {
  const engine = testEngine();
  engine.registerWorkflow(workflow([step('a', ({ input }) => input.n)], { kind: 'child' }));
  const parent = async ({ spawnChild, attempt }) => {
    const spawn = (n) => spawnChild({ kind: 'child', input: { n }, metadata: { n } });
    const ids = await Promise.all([spawn(1), spawn(2)]);
    return attempt < 3 ? fail() : ids;
  };
  const { id, context } = await runSteps(engine, [
    step('a', parent, { onError: 'retry', retryDelay: 0 }),
  ]);
  expect((await engine.getStorage().listRuns({ parentRunId: id })).total).toBe(2);
  expect(await engine.waitForRun(context.a[1])).toMatchObject({
    parentRunId: id,
    output: { a: 2 },
    metadata: { n: 2 },
  });
});

it('gives up waiting after 30 seconds, and leaves the run going', async () => {
  const [clock, hold] = [new FakeClock(), held()];
  const engine = testEngine({ clock });
  const waiting = runSteps(engine, [step('a', hold.handler)]);
  const { runId } = await hold.entered;
  clock.set(30_000);
  await expect(waiting).rejects.toEqual(new WaitForRunTimeoutError(runId, 30_000));
  hold.release();
  // The clock stands still, so no poll can be what ends this wait.
  expect((await engine.waitForRun(runId)).status).toBe('succeeded');
});

it('knows no run that was never started', async () => {
  const engine = testEngine();
  expect(await engine.getRunStatus('x')).toBeNull();
  const methods = 'cancelRun pauseRun resumeRun retryRun waitForRun signalRun listQuestions';
  for (const method of [...methods.split(' '), 'getStepResult', 'getLoopItems']) {
    const more = ['signalRun', 'getStepResult', 'getLoopItems'].includes(method) ? ['a'] : [];
    await expect(engine[method]('x', ...more), method).rejects.toThrow(RunNotFoundError);
  }
});
