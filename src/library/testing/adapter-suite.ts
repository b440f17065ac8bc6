import { same } from '../../engine/testing/journal-samples.ts';
import { brief, fail, held, listen, run, runSteps, step, waitFor, workflow } from './workflows.ts';

const ids = ({ items }) => items.map(({ id }) => id);
const refusal = (promise) => promise.then(String, ({ code, message }) => `${code}: ${message}`);
const later = () => new Date(Date.now() + 60_000);

function includes(text, part) {
  if (!text.includes(part)) throw new Error(`Expected "${part}" in "${text}"`);
}

/**
 * What every storage adapter must answer. Each check gets an engine on a fresh storage, and a way
 * to make another on the same data. It uses no test framework, so that it runs in a browser too.
 */
export const adapterSuite = {
  async 'knows nothing of an unknown run or step'(engine) {
    const storage = engine.getStorage();
    await engine.initialize();
    same([await storage.getRun('x'), await storage.getLastCompletedStep('x')], [null, null]);
    for (const id of ['x', 'x:0:main:1:a', '%:0:main:1:%']) same(await storage.getStep(id), null);
    same([await storage.getStepsForRun('x'), await storage.getEventsForRun('x')], [[], []]);
    same(await storage.listRuns(), { items: [], total: 0, limit: 50, offset: 0 });
  },

  async 'gives another engine the whole record of a run, large values included'(engine, another) {
    const large = 'é'.repeat(700_000);
    engine.registerWorkflow(workflow([step('a', ({ input }) => input.large)], { timeout: 90_000 }));
    const options = { input: { large }, metadata: { user: 'ann' }, priority: 2, parentRunId: 'p' };
    const { id } = await run(engine, options);
    const { createdAt, startedAt, finishedAt, ...rest } = await another().getRunStatus(id);
    same(createdAt instanceof Date && createdAt <= startedAt && startedAt <= finishedAt, true);
    same(rest, {
      ...{ id, kind: 'job', status: 'succeeded', state: 'succeeded', timeoutMs: 90_000 },
      ...{ ...options, context: { a: large }, output: { a: large } },
    });
  },

  async 'filters, orders and pages runs'(engine) {
    const heard = listen(engine);
    engine.registerWorkflow(workflow([step('a', ({ input }) => input.ok || fail())]));
    engine.registerWorkflow(workflow([waitFor('go')], { kind: 'slow' }));
    const good = (await run(engine, { input: { ok: true } })).id;
    const bad = (await run(engine, { parentRunId: good })).id;
    const waiting = await engine.startRun({ kind: 'slow' });
    await heard.until('step.waiting go');
    const queued = await engine.startRun({ kind: 'slow', delay: 600_000 });
    const canceled = await engine.startRun({ kind: 'slow', delay: 600_000 });
    await engine.cancelRun(canceled);

    const list = async (options) => ids(await engine.getStorage().listRuns(options));
    same(await list(), [canceled, queued, waiting, bad, good]);
    same(await list({ kind: 'job', orderDirection: 'asc' }), [good, bad]);
    same(await list({ status: 'running' }), [waiting]);
    same(await list({ status: ['canceled', 'queued', 'failed'] }), [canceled, queued, bad]);
    same(await list({ status: [] }), []);
    same(await list({ parentRunId: good }), [bad]);
    same(await list({ orderBy: 'startedAt', limit: 3 }), [waiting, bad, good]);
    same(await list({ orderBy: 'finishedAt', limit: 3 }), [canceled, bad, good]);
    const page = await engine.getStorage().listRuns({ limit: 2, offset: 1 });
    same(
      { ...page, items: ids(page) },
      { items: [queued, waiting], total: 5, limit: 2, offset: 1 },
    );
    same(ids({ items: await engine.getStorage().getInterruptedRuns() }), [waiting, queued]);
    same(ids({ items: await engine.getResumableRuns() }), [waiting, queued]);
  },

  async 'refuses a query that it cannot mean'(engine) {
    const storage = engine.getStorage();
    includes(await refusal(storage.listRuns({ status: 'cancelled' })), 'Did you mean "canceled"?');
    includes(await refusal(storage.listRuns({ limit: -1 })), '"limit" must be a whole number');
    includes(await refusal(storage.listRuns({ offset: '5' })), 'but is "5"');
    includes(await refusal(storage.listRuns({ orderBy: 'id; DROP' })), '"orderBy" must be one of');
    includes(await refusal(storage.getEventsForRun('x', { level: 'debug' })), 'INVALID_OPTION');
    includes(await refusal(storage.deleteOldRuns(new Date(NaN))), 'needs a valid Date');
  },

  async 'has a record of each attempt, which its id finds again'(engine) {
    const stepIds = [];
    const flaky = ({ attempt, stepId }) => stepIds.push(stepId) && (attempt === 1 ? fail() : 7);
    const { id } = await runSteps(engine, [
      step('a: b/ü', flaky, { onError: 'retry', retryDelay: 0 }),
      step('unwanted', fail, { skipIf: () => true }),
      step('optional', () => fail('down'), { onError: 'skip' }),
    ]);
    const storage = engine.getStorage();
    const records = await storage.getStepsForRun(id);
    same(
      records.map((each) => [
        each.stepName,
        each.attempt,
        each.status,
        each.result,
        each.error?.message,
      ]),
      [
        ['Step a: b/ü', 1, 'failed', undefined, 'broke'],
        ['Step a: b/ü', 2, 'succeeded', 7, undefined],
        ['Step unwanted', 0, 'skipped', undefined, undefined],
        ['Step optional', 1, 'skipped', undefined, 'down'],
      ],
    );
    same(ids({ items: records.slice(0, 2) }), stepIds);
    for (const record of records) same(await storage.getStep(record.id), record);
    same(await storage.getLastCompletedStep(id), records[1]);
  },

  async 'gives the events that subscribers heard, and filters and pages them'(engine) {
    const heard = listen(engine);
    const { id } = await runSteps(engine, [
      step('a', ({ emit }) => emit('progress', { percent: 50 })),
      step('b', () => fail(), { onError: 'retry', maxRetries: 1, retryDelay: 0 }),
    ]);
    const events = (options) => engine.getStorage().getEventsForRun(id, options);
    const told = ({ eventType, stepKey, payload, timestamp }) => [
      eventType,
      stepKey,
      payload,
      timestamp,
    ];
    same((await events()).map(told), heard.events.map(told));
    same(new Set(ids({ items: await events() })).size, heard.events.length);
    const briefs = async (options) => (await events(options)).map(brief);
    same(await briefs({ stepKey: 'a' }), ['step.started a', 'progress a', 'step.completed a']);
    same(await briefs({ level: 'error' }), ['step.failed b', 'step.failed b', 'run.failed']);
    same(await briefs({ level: 'warn', stepKey: 'b' }), ['step.retry b']);
    same(await briefs({ limit: 2, offset: 1 }), ['run.started', 'step.started a']);
  },

  async 'deletes old runs, but none that an unfinished run needs'(engine) {
    const heard = listen(engine);
    const storage = engine.getStorage();
    const loose = await runSteps(engine, [step('a')], { kind: 'child' });
    let isBroken = true;
    const first = await runSteps(engine, [
      step('spawn', ({ spawnChild }) => spawnChild({ kind: 'child' })),
      step('flaky', () => (isBroken ? fail() : null)),
      waitFor('go'),
    ]);
    await engine.waitForRun(first.context.spawn);
    isBroken = false;
    const second = await engine.retryRun(first.id);
    await heard.until('step.waiting go');

    same(await storage.deleteOldRuns(loose.createdAt), 0);
    same(await storage.deleteOldRuns(later()), 1);
    same(ids(await storage.listRuns()).sort(), [second, first.context.spawn, first.id].sort());
    await engine.signalRun(second, 'go');
    same((await engine.waitForRun(second)).status, 'succeeded');
    same(await storage.deleteOldRuns(later()), 3);
    same([await storage.getRun(second), await storage.getEventsForRun(second)], [null, []]);
  },

  async 'deletes the events that no unfinished run can still hear'(engine) {
    const storage = engine.getStorage();
    const kept = async () => (await storage.stores.journal.messages({ after: 0 })).length;
    const hold = held();
    const paid = { ...waitFor('paid'), input: { name: 'paid', lookBack: '1h' } };
    engine.registerWorkflow(workflow([step('slow', hold.handler), paid]));
    await storage.stores.journal.post({ id: 'old', topic: 'event:paid', at: 1, body: null });
    await engine.publishEvent('paid', 12);
    const id = await engine.startRun({ kind: 'job' });
    await hold.entered;
    await storage.deleteOldRuns(later());
    same(await kept(), 1);
    hold.release();
    same((await engine.waitForRun(id)).context.paid, 12);
    await storage.deleteOldRuns(later());
    same(await kept(), 0);
  },

  async 'lets a second engine await, pause and cancel a run, but not take it'(engine, another) {
    const hold = held();
    const other = another();
    for (const each of [engine, other]) each.registerWorkflow(workflow([step('a', hold.handler)]));
    const heard = listen(engine);
    const id = await engine.startRun({ kind: 'job' });
    await hold.entered;
    same([await other.resumeAllInterrupted(), await other.resumeRun(id)], [[], id]);
    same(other.getActiveRunCount(), 0);
    await other.pauseRun(id);
    await heard.until('run.paused');
    await other.cancelRun(id);
    same((await other.waitForRun(id, { pollInterval: 10 })).status, 'canceled');
  },

  async 'says what to do in place of each write method'(engine) {
    const storage = engine.getStorage();
    const advice = {
      ...{ createRun: 'engine.startRun', updateRun: 'engine.cancelRun', saveEvent: 'ctx.emit' },
      ...{ createStep: 'engine.addStep', updateStep: 'engine.decideStep' },
    };
    for (const [method, instead] of Object.entries(advice)) {
      const text = await refusal(storage[method]({}));
      includes(text, `UNSUPPORTED_OPERATION: ${method}`);
      includes(text, instead);
    }
  },
};
