import { describe, expect, it, vi } from 'vitest';
import { FakeClock } from '../engine/testing/fake-clock.ts';
import { MemoryStorageAdapter } from './storage/memory.ts';
import { crash, testEngine } from './testing/engine.ts';
import { held, listen, runSteps, step, waitFor, workflow } from './testing/workflows.ts';

/** Starts a run of `steps` and a held last step, and crashes in that. Gives the next process. */
async function crashed(steps, last = {}, handler = (hold) => hold.handler) {
  const [storage, hold] = [new MemoryStorageAdapter(), held()];
  const first = testEngine({ storage });
  first.registerWorkflow(workflow([], { kind: 'child' }));
  first.registerWorkflow(workflow([...steps, step('last', handler(hold), last)]));
  const id = await first.startRun({ kind: 'job' });
  const ctx = await hold.entered;
  await crash(first);
  const engine = testEngine({ storage });
  return { engine, id, ctx, heard: listen(engine) };
}

describe('after a crash', () => {
  it('repeats no finished step, and the one that was cut off with its key', async () => {
    const done = vi.fn(() => 1);
    const { engine, id, ctx, heard } = await crashed([step('a', done)]);
    const last = ({ results, idempotencyKey }) => [results.a, idempotencyKey];
    engine.registerWorkflow(workflow([step('a', done), step('last', last), step('added')]));
    expect(await engine.resumeRun(id)).toBe(id);
    expect((await engine.waitForRun(id)).context).toEqual({ a: 1, last: [1, ctx.idempotencyKey] });
    expect(done).toHaveBeenCalledOnce();
    expect(heard.of(id)).toEqual([
      'run.resumed',
      'step.started last',
      'step.completed last',
      'run.completed',
    ]);
    expect(heard.events[0].payload).toEqual({ resumedFrom: ['a'] });
    const records = await engine.getStorage().getStepsForRun(id);
    expect(records[1]).toMatchObject({ status: 'canceled', error: { code: 'INTERRUPTED' } });
    await expect(engine.resumeRun(id)).rejects.toMatchObject({ code: 'RUN_ENDED' });
  });

  it('starts no second child', async () => {
    const spawn = ({ spawnChild }) => spawnChild({ kind: 'child' });
    const { engine, id } = await crashed(
      [],
      {},
      (hold) => (ctx) => spawn(ctx).then(() => hold.handler(ctx)),
    );
    engine.registerWorkflow(workflow([], { kind: 'child' }));
    engine.registerWorkflow(workflow([step('last', spawn)]));
    const { context } = await engine.waitForRun(await engine.resumeRun(id));
    const { items } = await engine.getStorage().listRuns({ kind: 'child' });
    expect(items.map((child) => child.id)).toEqual([context.last]);
  });

  it('leaves a run whose functions are missing as it is, and can still cancel it', async () => {
    const { engine, id } = await crashed([], { compensate() {} });
    await expect(engine.resumeRun(id)).rejects.toMatchObject({ code: 'WORKFLOW_NOT_FOUND' });
    engine.registerWorkflow(workflow([step('renamed')]));
    await expect(engine.resumeRun(id)).rejects.toThrow('has no function step "last"');
    engine.addStep('job', step('last'));
    await expect(engine.resumeRun(id)).rejects.toThrow('has no "compensate" on its step "last"');
    expect(await engine.resumeAllInterrupted()).toEqual([]);
    expect((await engine.getRunStatus(id)).status).toBe('running');
    await engine.cancelRun(id);
    expect((await engine.getRunStatus(id)).status).toBe('canceled');
  });

  it.each([
    ['retry', { status: 'succeeded', context: { last: 'last' } }],
    ['done', { status: 'succeeded', context: { last: null } }],
    ['fail', { status: 'failed' }],
  ])('waits for the decision to %s a step that is not idempotent', async (decision, outcome) => {
    const { engine, id, heard } = await crashed([], { idempotent: false });
    engine.registerWorkflow(workflow([step('last')]));
    await engine.resumeAllInterrupted();
    await heard.until('step.doubted last');
    const [doubt] = await engine.listStepsInDoubt();
    expect(doubt).toMatchObject({ runId: id, kind: 'job', stepKey: 'last' });
    expect((await engine.getStorage().getStep(doubt.id)).state).toBe('in-doubt');
    await expect(engine.decideStep(doubt.id, 'redo')).rejects.toThrow('must be one of');
    expect(await engine.decideStep(doubt.id, decision)).toBe(true);
    expect(await engine.waitForRun(id)).toMatchObject(outcome);
    expect(await engine.decideStep(doubt.id, decision)).toBe(false);
  });

  it('lets a status check say that the work was done', async () => {
    const [status, handler] = [vi.fn(() => ({ state: 'done', result: 'paid' })), vi.fn()];
    const { engine, id } = await crashed([], { status, idempotent: false });
    engine.registerWorkflow(workflow([step('last', handler, { status })]));
    expect((await engine.waitForRun(await engine.resumeRun(id))).context.last).toBe('paid');
    expect([status.mock.calls[0][1], handler.mock.calls]).toEqual([undefined, []]);
  });

  it('resumes all of 120 runs, within the limit and not before their delay', async () => {
    const [storage, clock] = [new MemoryStorageAdapter(), new FakeClock()];
    const first = testEngine({ storage, clock });
    const hold = held();
    const handler = (ctx) => hold.handler(ctx).then(clock.now);
    first.registerWorkflow(workflow([step('a', handler)]));
    const start = (delay) => first.startRun({ kind: 'job', delay });
    const ids = await Promise.all(Array.from({ length: 119 }, () => start(10)));
    const late = await start(5000);
    await crash(first);
    clock.set(10);
    const engine = testEngine({ storage, clock, settings: { maxConcurrency: 3 } });
    engine.registerWorkflow(workflow([step('a', handler)]));
    expect(await engine.getResumableRuns()).toHaveLength(120);
    expect(await engine.resumeAllInterrupted()).toHaveLength(120);
    expect([engine.getActiveRunCount(), engine.getQueuedRunCount()]).toEqual([3, 117]);
    hold.release();
    await Promise.all(ids.map((id) => engine.waitForRun(id)));
    expect((await engine.getRunStatus(late)).status).toBe('queued');
    clock.set(5000);
    expect((await engine.waitForRun(late)).context.a).toBe(5000);
  });

  it('runs a step once although two engines resume it together', async () => {
    const { engine, id } = await crashed([]);
    const [engines, handler] = [[engine, testEngine({ storage: engine.getStorage() })], vi.fn()];
    for (const each of engines) each.registerWorkflow(workflow([step('last', handler)]));
    expect((await Promise.all(engines.map((each) => each.resumeAllInterrupted()))).flat()).toEqual([
      id,
    ]);
    await Promise.all(engines.map((each) => each.waitForRun(id)));
    expect(handler).toHaveBeenCalledOnce();
  });
});

it('takes a run from a live engine when asked to, whose waitForRun still ends', async () => {
  const first = testEngine();
  const [second, heard] = [testEngine({ storage: first.getStorage() }), listen(first)];
  const waiting = runSteps(first, [waitFor('go'), step('who', () => 'first')]);
  second.registerWorkflow(workflow([waitFor('go'), step('who', () => 'second')]));
  const { runId } = await heard.until('step.waiting go');
  await second.resumeRun(runId, { takeOver: true });
  await second.signalRun(runId, 'go');
  expect((await waiting).context.who).toBe('second');
});

it('lets the step at work end on a pause, and starts the next only on resumeRun', async () => {
  const [engine, hold, next] = [testEngine(), held(), vi.fn()];
  const heard = listen(engine);
  const record = runSteps(engine, [step('a', hold.handler), step('b', next)]);
  const { runId } = await hold.entered;
  expect([await engine.pauseRun(runId), await engine.pauseRun(runId)]).toEqual([true, false]);
  hold.release();
  await heard.until('step.completed a');
  await engine.resumeAllInterrupted();
  expect(await engine.getRunStatus(runId)).toMatchObject({ status: 'running', state: 'paused' });
  expect(next).not.toHaveBeenCalled();
  await engine.resumeRun(runId);
  expect((await record).status).toBe('succeeded');
  await engine.cancelRun(runId);
  expect((await engine.getRunStatus(runId)).status).toBe('succeeded');
});

it('gives an event to every run, and a signal to one, even before they wait', async () => {
  const [engine, hold] = [testEngine(), held()];
  const paid = { ...waitFor('paid'), input: { name: 'paid', key: 7 } };
  engine.registerWorkflow(workflow([step('a', hold.handler), paid, waitFor('go')]));
  const ids = [await engine.startRun({ kind: 'job' }), await engine.startRun({ kind: 'job' })];
  await engine.publishEvent('paid', 'other order', { key: '8' });
  await engine.publishEvent('paid', 12, { key: 7 });
  for (const id of ids.toReversed()) await engine.signalRun(id, 'go', id, { id: 'one request' });
  hold.release();
  for (const id of ids)
    expect((await engine.waitForRun(id)).context).toMatchObject({ paid: 12, go: id });
});
