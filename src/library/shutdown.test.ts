import { expect, it, vi } from 'vitest';
import { FakeClock } from '../engine/testing/fake-clock.ts';
import { testEngine } from './testing/engine.ts';
import { fail, held, listen, runSteps, step, waitFor, workflow } from './testing/workflows.ts';

it('cancels the runs at work, and leaves queued, paused and waiting ones resumable', async () => {
  const [engine, hold, afterRun] = [
    testEngine({ settings: { maxConcurrency: 2 } }),
    held(),
    vi.fn(),
  ];
  const heard = listen(engine);
  const retrying = [step('a', () => fail(), { onError: 'retry', retryDelay: 600_000 })];
  const kinds = { waits: [waitFor('go')], retries: retrying, works: [step('a', hold.handler)] };
  const ids = {};
  for (const [kind, steps] of Object.entries({ ...kinds, queued: [], paused: [] })) {
    engine.registerWorkflow(workflow(steps, { kind, hooks: { afterRun } }));
    ids[kind] = await engine.startRun({ kind });
    if (kind === 'waits') await heard.until('step.waiting go');
  }
  await Promise.all([hold.entered, heard.until('step.retry a'), engine.pauseRun(ids.paused)]);
  const waits = Promise.allSettled([engine.waitForRun(ids.works), engine.waitForRun(ids.queued)]);
  await Promise.all([engine.shutdown(), engine.shutdown()]);

  const states = await Promise.all(Object.values(ids).map((id) => engine.getRunStatus(id)));
  expect(states.map(({ state }) => state)).toEqual([
    'waiting',
    'canceled',
    'canceled',
    'queued',
    'paused',
  ]);
  expect([heard.all('run.canceled').length, afterRun.mock.calls.length]).toEqual([2, 2]);
  expect(await waits).toMatchObject([
    { value: { status: 'canceled' } },
    { reason: { code: 'ENGINE_SHUT_DOWN' } },
  ]);
  await expect(engine.startRun({ kind: 'works' })).rejects.toThrow('has been shut down');

  const next = testEngine({ storage: engine.getStorage() });
  for (const kind of Object.keys(ids)) next.registerWorkflow(engine.getWorkflow(kind));
  expect((await next.resumeAllInterrupted()).sort()).toEqual(
    [ids.waits, ids.queued, ids.paused].sort(),
  );
  expect((await next.waitForRun(ids.queued)).status).toBe('succeeded');
});

it('drains: the step at work ends, the next does not start, and nothing is canceled', async () => {
  const [engine, hold, next] = [testEngine(), held(), vi.fn()];
  engine.registerWorkflow(workflow([step('a', hold.handler), step('b', next)]));
  const id = await engine.startRun({ kind: 'job' });
  await hold.entered;
  const stopped = engine.shutdown({ drain: true });
  hold.release('done');
  await stopped;
  expect(await engine.getRunStatus(id)).toMatchObject({
    status: 'running',
    context: { a: 'done' },
  });
  expect(next).not.toHaveBeenCalled();
});

it.each([true, false])('gives up on a stuck step or hook in time (drain: %s)', async (drain) => {
  const [clock, hold] = [new FakeClock(), held()];
  const engine = testEngine({ clock });
  const hooks = { afterRun: () => new Promise(() => undefined) };
  const waiting = runSteps(engine, [step('a', hold.handler)], { hooks }).catch(({ code }) => code);
  const { signal } = await hold.entered;
  const stopped = engine.shutdown({ drain, timeout: 100 });
  clock.set(100);
  await stopped;
  expect([signal.aborted, await waiting]).toEqual([true, 'ENGINE_SHUT_DOWN']);
});

it('leaves the rest of a compensation to the next engine', async () => {
  const [engine, hold, compensate] = [testEngine(), held(), vi.fn()];
  const undoable = [
    step('a', undefined, { compensate }),
    step('b', undefined, { compensate: hold.handler }),
  ];
  engine.registerWorkflow(workflow([...undoable, step('c', () => fail())]));
  const id = await engine.startRun({ kind: 'job' });
  await hold.entered;
  const stopped = engine.shutdown();
  hold.release();
  await stopped;
  const next = testEngine({ storage: engine.getStorage() });
  next.registerWorkflow(engine.getWorkflow('job'));
  expect((await next.waitForRun(await next.resumeRun(id))).status).toBe('failed');
  expect(compensate).toHaveBeenCalledOnce();
});
