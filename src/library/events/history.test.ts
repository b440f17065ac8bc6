import { expect, it, vi } from 'vitest';
import { deferred } from '../../engine/deferred.ts';
import { MemoryEventTransport } from './index.ts';
import { testEngine } from '../testing/engine.ts';
import { brief, fail, held, listen, run, runSteps, step, workflow } from '../testing/workflows.ts';

it('lets one who subscribes after startRun hear all from run.started, in order', async () => {
  const engine = testEngine();
  const large = 'x'.repeat(50_000);
  const handler = ({ emit }) => (emit('progress', { percent: 50 }), large);
  engine.registerWorkflow(workflow([step('a', handler), step('b', ({ emit }) => emit('more'))]));
  const events = [];
  const id = await engine.startRun({ kind: 'job', input: { large } });
  engine.subscribeToRun(id, (event) => events.push(event));
  await engine.waitForRun(id);
  expect(events.map(brief)).toEqual([
    ...['run.started', 'step.started a', 'progress a', 'step.completed a'],
    ...['step.started b', 'more b', 'step.completed b', 'run.completed'],
  ]);
  expect(events[2]).toEqual({
    ...{ runId: id, kind: 'job', eventType: 'progress', stepKey: 'a' },
    ...{ payload: { percent: 50 }, timestamp: expect.any(Date) },
  });
  expect(events[3].payload.result).toBe(large);
  expect(events[7].payload).toMatchObject({ results: { a: large }, duration: expect.any(Number) });
});

it('tells of a run that queues, of one that is paused, and of one that is canceled', async () => {
  const engine = testEngine({ settings: { maxConcurrency: 1 } });
  const [heard, hold] = [listen(engine), held()];
  engine.registerWorkflow(workflow([step('a', hold.handler)]));
  const ids = [];
  for (const priority of [0, 1, 2]) ids.push(await engine.startRun({ kind: 'job', priority }));
  await heard.until('run.queued', 2);
  await engine.cancelRun(ids[2]);
  await engine.pauseRun(ids[0]);
  await engine.resumeRun(ids[0]);
  hold.release();
  await engine.waitForRun(ids[1]);
  expect(heard.of(ids[0]).slice(3, 5)).toEqual(['run.paused', 'run.resumed']);
  expect(heard.of(ids[1]).slice(0, 4)).toEqual([
    'run.created',
    'run.queued',
    'run.dequeued',
    'run.started',
  ]);
  expect(heard.of(ids[2])).toEqual(['run.created', 'run.queued', 'run.canceled']);
});

it('announces nothing while the storage refuses it', async () => {
  const stalled = deferred();
  const engine = testEngine({
    logger: { debug() {}, info() {}, warn() {}, error: stalled.resolve },
  });
  const heard = listen(engine);
  const commit = vi.spyOn(engine.getStorage().stores.journal, 'commit');
  const handler = ({ emit }) => (commit.mockRejectedValue(new Error('Full.')), emit('done'));
  const record = runSteps(engine, [step('a', handler)]);
  expect(await stalled.promise).toMatch(/refuses a write/);
  expect(brief(heard.events.at(-1))).toBe('step.started a');
  commit.mockRestore();
  expect((await record).status).toBe('succeeded');
  expect(heard.all('done a')).toHaveLength(1);
});

it('is not harmed by subscribers or a logger that throw, or that change a payload', async () => {
  const thrower = () => {
    throw new Error('broke');
  };
  const engine = testEngine({ logger: { info: thrower, error: () => fail() } });
  engine.subscribeToAll(thrower);
  engine.getEvents().subscribeAll(() => fail());
  engine.getEvents().subscribeToType('step.completed', ({ payload }) => (payload.result.n = 2));
  const heard = listen(engine);
  const next = ({ logger, results }) => (logger.info('hi'), { n: results.a.n });
  const { context } = await runSteps(engine, [step('a', () => ({ n: 1 })), step('b', next)]);
  expect([context.b, heard.events.length]).toEqual([{ n: 1 }, 7]);
});

it('leaves out a payload that JSON cannot hold, and the step goes on', async () => {
  const engine = testEngine();
  const heard = listen(engine);
  const { status } = await runSteps(engine, [step('a', ({ emit }) => emit('count', { n: 1n }))]);
  expect([status, heard.all('count a')[0].payload]).toEqual([
    'succeeded',
    expect.stringMatching(/^Left out/),
  ]);
});

it('has a transport persist each event in order, and closes it only after that', async () => {
  const [calls, slow] = [[], deferred()];
  const events = {
    emit: () => fail(),
    persist: async ({ eventType }) => {
      await slow.promise;
      calls.push(eventType);
      if (eventType === 'run.created') throw new Error('broke');
    },
    close: () => calls.push('close'),
  };
  const engine = testEngine({ events });
  engine.registerWorkflow(workflow([]));
  expect((await run(engine)).status).toBe('succeeded');
  const stopped = engine.shutdown();
  setImmediate(slow.resolve);
  await stopped;
  expect(calls).toEqual(['run.created', 'run.started', 'run.completed', 'close']);
});

it('delivers by run and by type, and counts and drops listeners', () => {
  const [events, callback] = [new MemoryEventTransport(), vi.fn()];
  const [leave] = [events.subscribe('a', callback), events.subscribe('a', callback)];
  events.subscribeToType('ping', callback);
  events.subscribeAll(callback);
  leave();
  leave();
  const counts = () =>
    ['run:a', 'type:ping', undefined].map((name) => events.getListenerCount(name));
  expect(counts()).toEqual([1, 1, 1]);
  events.emit({ runId: 'a', eventType: 'ping' });
  events.emit({ runId: 'b', eventType: 'pong' });
  expect(callback.mock.calls.map(([{ runId }]) => runId)).toEqual(['a', 'a', 'a', 'b']);
  events.close();
  expect(counts()).toEqual([0, 0, 0]);
});
