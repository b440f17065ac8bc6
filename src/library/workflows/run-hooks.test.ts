import { expect, it, vi } from 'vitest';
import { testEngine } from '../testing/engine.ts';
import { brief, fail, held, runSteps, step, workflow } from '../testing/workflows.ts';

const loggerOf = (error) => ({ debug() {}, info() {}, warn() {}, error });

it('calls hooks, conditions and subscribers in one order', async () => {
  const engine = testEngine();
  const order = [];
  const note = (name) => async (_, about) => {
    // A hook that takes its time must still hold back what follows.
    await new Promise(setImmediate);
    order.push([name, about?.key ?? about?.status].filter(Boolean).join(' '));
  };
  const names = ['beforeRun', 'afterRun', 'beforeStep', 'afterStep', 'onStepError'];
  const hooks = Object.fromEntries(names.map((name) => [name, note(name)]));
  engine.subscribeToAll((event) => order.push(brief(event)));
  const flaky = ({ attempt }) => order.push('handler a') && attempt === 1 && fail();
  const steps = [
    step('a', flaky, { onError: 'retry', retryDelay: 0 }),
    step('b', () => fail(), { onError: 'skip' }),
    step('c', fail, { skipIf: () => order.push('skipIf c') }),
    step('d', () => fail()),
  ];
  await runSteps(engine, steps, { hooks });
  expect(order).toEqual([
    ...['run.created', 'run.started', 'beforeRun'],
    ...[
      'step.started a',
      'beforeStep a',
      'handler a',
      'step.failed a',
      'onStepError a',
      'step.retry a',
    ],
    ...['step.started a', 'beforeStep a', 'handler a', 'afterStep a', 'step.completed a'],
    ...['step.started b', 'beforeStep b', 'step.failed b', 'onStepError b', 'step.skipped b'],
    ...['skipIf c', 'step.skipped c'],
    ...['step.started d', 'beforeStep d', 'step.failed d', 'onStepError d'],
    ...['afterRun failed', 'run.failed'],
  ]);
});

it('gives hooks the step, its result and the very error', async () => {
  const error = new RangeError('far');
  const steps = [step('a'), step('b', () => Promise.reject(error))];
  let stored;
  const hooks = {
    beforeRun: ({ metadata }) => void (metadata.began = true),
    afterStep: ({ results, metadata }, each, result) =>
      void (stored = [{ ...results }, metadata, each, result]),
    onStepError: vi.fn(),
    afterRun: vi.fn(),
  };
  const record = await runSteps(testEngine(), steps, { hooks });
  expect(stored).toEqual([{ a: 'a' }, { began: true }, steps[0], 'a']);
  expect(hooks.onStepError.mock.calls[0][2]).toBe(error);
  expect(hooks.afterRun.mock.calls[0][1]).toEqual({
    ...{ status: 'failed', results: { a: 'a' }, error: record.error },
    duration: expect.any(Number),
  });
});

it.each([
  ['beforeRun', 0, 0],
  ['beforeStep', 0, 1],
  ['afterStep', 2, 2],
])('fails the run when %s throws', async (name, calls, attempts) => {
  const handler = vi.fn();
  const steps = [step('a', handler, { onError: 'retry', maxRetries: 1, retryDelay: 0 })];
  const { error, context } = await runSteps(testEngine(), steps, {
    hooks: { [name]: () => fail() },
  });
  expect([error.message, error.details?.attempt ?? 0, context]).toEqual(['broke', attempts, {}]);
  expect(handler).toHaveBeenCalledTimes(calls);
});

it('only logs what afterRun and onStepError throw', async () => {
  const logged = vi.fn();
  const hooks = { afterRun: () => fail(), onStepError: () => fail() };
  const steps = [step('a', () => fail(), { onError: 'skip' })];
  const { status } = await runSteps(testEngine({ logger: loggerOf(logged) }), steps, { hooks });
  expect(status).toBe('succeeded');
  expect(logged.mock.calls.map(([text]) => text.split(' ')[1])).toEqual([
    'onStepError',
    'afterRun',
  ]);
});

it('has ended a run and told afterRun by the time that cancelRun resolves', async () => {
  const [engine, hold, afterRun] = [testEngine(), held(), vi.fn()];
  engine.registerWorkflow(workflow([step('a', hold.handler), step('b')], { hooks: { afterRun } }));
  const id = await engine.startRun({ kind: 'job' });
  const { signal } = await hold.entered;
  await engine.cancelRun(id);
  expect([signal.aborted, afterRun.mock.calls[0][1].status]).toEqual([true, 'canceled']);
  expect((await engine.getRunStatus(id)).error.code).toBe('WORKFLOW_CANCELED');
  expect(await engine.getStorage().getStepsForRun(id)).toMatchObject([{ status: 'canceled' }]);
});

it.each(['beforeRun', 'beforeStep', 'onStepError', 'afterRun'])(
  'does not hang when %s cancels its own run',
  async (name) => {
    const engine = testEngine();
    const hooks = { [name]: ({ runId }) => engine.cancelRun(runId) };
    const steps = [step('a', () => fail(), { onError: 'retry', maxRetries: 1, retryDelay: 0 })];
    const { status } = await runSteps(engine, steps, { hooks });
    expect(status).toBe(name === 'afterRun' ? 'failed' : 'canceled');
  },
);
