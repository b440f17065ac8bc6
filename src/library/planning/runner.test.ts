import { describe, expect, it, vi } from 'vitest';
import { deferred } from '../../engine/deferred.ts';
import { MemoryStorageAdapter } from '../storage/memory.ts';
import { testEngine } from '../testing/engine.ts';
import { PlanRunner } from './runner.ts';
import { plannerOf, recipe, step, when } from './testing/recipes.ts';
import { workflowFromPlan } from './workflow.ts';

function program(list, functions, storage?) {
  const { planner, handlers } = plannerOf(list);
  for (const [id, handler] of Object.entries(functions)) handlers.register({ id, handler });
  const engine = testEngine({ storage });
  const runner = new PlanRunner(engine, { planner, handlerRegistry: handlers });
  return { engine, planner, handlers, runner };
}

const echo = async ({ kind, currentStep, config }) => ({ kind, currentStep, config });
const echoing = (key, more = {}) => step(key, { handlerRef: 'echo', ...more });

describe.each([
  [
    'workflowFromPlan',
    ({ engine, handlers }, plan, input) => {
      engine.registerWorkflow(workflowFromPlan(plan, handlers, { kind: 'report' }));
      return engine.startRun({ kind: 'report', input });
    },
  ],
  ['PlanRunner', ({ runner }, plan, input) => runner.start({ kind: 'report', plan, input })],
])('a plan that is run through %s', (_, start) => {
  async function run(more, { functions = { echo }, input = {}, childWorkflows, child } = {}) {
    const parts = program([recipe('default', more)], functions);
    const { engine, planner } = parts;
    if (child) {
      engine.registerWorkflow({
        kind: 'mail',
        name: 'Mail',
        steps: [step('a', { handler: child })],
      });
    }
    const plan = { ...(await planner.plan('report', input)), childWorkflows };
    return { engine, ...(await engine.waitForRun(await start(parts, plan, input))) };
  }

  it('gives each step its own config, as plain data', async () => {
    const steps = [echoing('a', { config: { n: { $step: 'b' } } }), echoing('b')];
    expect((await run({ steps })).output).toEqual({
      a: { kind: 'report', currentStep: 'a', config: { n: { $step: 'b' } } },
      b: { kind: 'report', currentStep: 'b', config: {} },
    });
  });

  it('skips a step whose skipCondition is truthy, and goes on', async () => {
    const paths = ['input.off', 'input.on', 'on', 'results.s0.kind', 'results.s1.kind'];
    const steps = paths.map((skipCondition, at) => echoing(`s${at}`, { skipCondition }));
    const { output } = await run({ steps }, { input: { on: 1, off: 0 } });
    expect(Object.keys(output)).toEqual(['s0', 's4']);
  });

  it("applies the recipe's defaults where a step has nothing of its own", async () => {
    const [load, send] = [0, 1].map(() => vi.fn().mockRejectedValue(new Error('Down')));
    const { error } = await run(
      {
        steps: [step('load', { onError: 'skip' }), step('send')],
        defaults: { onError: 'retry', maxRetries: 2, retryDelay: 0 },
      },
      { functions: { load, send } },
    );
    expect([load.mock.calls.length, send.mock.calls.length]).toEqual([1, 3]);
    expect(error).toMatchObject({ code: 'STEP_ERROR', details: { stepKey: 'send' } });
  });

  it("ends at the recipe's timeout", async () => {
    const functions = { echo: () => new Promise(() => {}) };
    const { error } = await run({ steps: [echoing('a')], defaults: { timeout: 1 } }, { functions });
    expect(error.code).toBe('WORKFLOW_TIMEOUT');
  });

  it('waits for a child in its place, and sees what it made', async () => {
    const { output } = await run(
      { steps: [echoing('first'), step('last')] },
      {
        functions: { echo, last: async ({ results }) => results.mail.output },
        childWorkflows: [{ kind: 'mail', input: { to: '$x' }, afterStep: 'first', waitFor: true }],
        child: ({ input }) => input.to,
      },
    );
    expect(output.last).toEqual({ a: '$x' });
  });

  it('fails with a child that it waits for', async () => {
    const childWorkflows = [{ kind: 'mail', input: {}, metadata: { by: 'ops' }, waitFor: true }];
    const child = vi.fn(({ metadata }) => Promise.reject(new Error(`No mail for ${metadata.by}`)));
    const { error } = await run({ steps: [echoing('a')] }, { childWorkflows, child });
    expect(error.message).toContain('No mail for ops');
    expect(child).toHaveBeenCalledOnce();
  });

  it('leaves behind the children that it does not wait for', async () => {
    const gate = deferred();
    const childWorkflows = [1, 2].map((n) => ({ kind: 'mail', input: { n }, metadata: { n } }));
    const child = () => gate.promise;
    const { engine, id, output } = await run({ steps: [echoing('a')] }, { childWorkflows, child });
    gate.resolve();
    expect(await engine.waitForRun(output.mail_2.runId)).toMatchObject({
      status: 'succeeded',
      parentRunId: id,
      input: { n: 2 },
      metadata: { n: 2 },
    });
  });

  it('is refused if a handler is missing or a number is wrong', async () => {
    await expect(run({ steps: [step('ecko')] })).rejects.toMatchObject({
      code: 'INVALID_PLAN',
      message: expect.stringContaining('Did you mean "echo"?'),
    });
    await expect(run({ steps: [echoing('a', { maxRetries: -1 })] })).rejects.toMatchObject({
      code: 'INVALID_WORKFLOW',
      message: expect.stringContaining('Step "a": "maxRetries" must be'),
    });
  });
});

describe('PlanRunner', () => {
  const recipes = [
    recipe('default', { steps: [echoing('small')] }),
    recipe('bulk', { steps: [echoing('large')], conditions: [when('rows', 'gt', 9)] }),
  ];

  it('runs different plans of one kind at once, and records the reason for each', async () => {
    const { engine, runner } = program(recipes, { echo });
    const starts = [1, 10].map((rows) =>
      runner.start({ kind: 'report', input: { rows }, metadata: { by: 'ops' } }),
    );
    const [small, large] = await Promise.all(starts.map(async (id) => engine.waitForRun(await id)));
    expect([small, large].map(({ output }) => Object.keys(output))).toEqual([['small'], ['large']]);
    expect(large).toMatchObject({
      kind: 'report',
      metadata: {
        by: 'ops',
        plan: { recipeId: 'bulk', reasoning: expect.stringContaining('rows is greater than 9') },
      },
    });
  });

  it('starts one run for a key, also with a handler that came later', async () => {
    const { engine, runner, handlers } = program(recipes, {});
    const handler = vi.fn(echo);
    handlers.register({ id: 'echo', handler });
    const start = (rows) => runner.start({ kind: 'report', input: { rows }, idempotencyKey: 'k' });
    const id = await start(1);
    expect(await start(10)).toBe(id);
    expect((await engine.waitForRun(id)).metadata.plan.recipeId).toBe('default');
    expect(handler).toHaveBeenCalledOnce();
  });

  it('leaves a registered workflow of the same kind alone', async () => {
    const { engine, runner } = program(recipes, { echo });
    engine.registerWorkflow({ kind: 'report', name: 'Own', steps: [step('a', { handler: echo })] });
    await expect(runner.start({ kind: 'report' })).rejects.toThrow('already registered');
    expect(engine.getWorkflow('report').name).toBe('Own');
  });

  it('goes on after a restart with the plan that the run began with', async () => {
    const storage = new MemoryStorageAdapter();
    const [load, sending] = [vi.fn(async () => 'rows'), deferred()];
    const send = () => new Promise(() => sending.resolve());
    const before = program([recipe('default')], { load, send }, storage);
    const hints = { additionalConfig: { to: 'ops' } };
    const id = await before.runner.start({ kind: 'report', hints });
    await sending.promise;
    await before.engine.shutdown({ drain: true, timeout: 0 });

    await expect(program([], { load }, storage).engine.resumeRun(id)).rejects.toMatchObject({
      code: 'HANDLER_NOT_FOUND',
      details: { stepKey: 'send' },
    });
    const resend = async ({ results, config }) => `${results.load} to ${config.to}`;
    const { engine } = program([], { load, send: resend }, storage);
    expect(await engine.resumeAllInterrupted()).toEqual([id]);
    expect((await engine.waitForRun(id)).output.send).toBe('rows to ops');
    expect(load).toHaveBeenCalledOnce();
  });

  it('keeps the plan for a retry', async () => {
    const send = vi.fn(echo).mockRejectedValueOnce(new Error('Down'));
    const { engine, runner } = program([recipe('default')], { load: echo, send });
    const failed = await engine.waitForRun(await runner.start({ kind: 'report' }));
    expect(await engine.waitForRun(await engine.retryRun(failed.id))).toMatchObject({
      status: 'succeeded',
      metadata: failed.metadata,
    });
  });
});
