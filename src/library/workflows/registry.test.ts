import { describe, expect, it } from 'vitest';
import { WorkflowAlreadyRegisteredError, WorkflowNotFoundError } from '../errors.ts';
import { testEngine } from '../testing/engine.ts';
import { held, run, step, workflow } from '../testing/workflows.ts';

const noop = (id, input = id, more = {}) => ({ id, component: '/noop', input, ...more });
const flow = (name, steps, output) => ({ millrace: 1, name, steps, output });

describe('workflows', () => {
  it('are listed, given back, and registered only once', async () => {
    const [engine, definition] = [testEngine(), workflow([step('a')])];
    engine.registerWorkflow(definition);
    expect(engine.getWorkflow('job')).toBe(definition);
    expect(engine.getRegisteredWorkflows()).toEqual(['job']);
    expect(() => engine.registerWorkflow(definition)).toThrow(WorkflowAlreadyRegisteredError);
    expect(['job', 'job'].map((kind) => engine.unregisterWorkflow(kind))).toEqual([true, false]);
    await expect(run(engine)).rejects.toThrow(WorkflowNotFoundError);
  });

  it.each([
    [undefined, 'The flow is missing.'],
    [{ kind: 'job' }, '"steps" is missing.'],
    [workflow([null]), 'Step 1 must be an object'],
    [workflow([{ key: 'a', name: 'A' }]), 'Step "a": "handler" is missing.'],
    [workflow([step('a'), step('a')]), 'Two steps have the id "a"'],
    [workflow([step('a', undefined, { onError: 'retyr' })]), 'Did you mean "retry"?'],
    [workflow([step('a', undefined, { timeout: NaN })]), '"timeout" must be a number of 0 or more'],
    [workflow([step('a', undefined, { fallback() {}, defaultValue: 1 })]), 'Keep one'],
    [workflow([step('a', undefined, { defaultValue: 1n })]), 'cannot be stored as JSON'],
    [workflow([step('load'), step('b', undefined, { after: ['lod'] })]), 'Did you mean "load"?'],
    [workflow([step('a', undefined, { after: ['b'] }), step('b')]), 'is in a cycle'],
    [workflow([{ key: 'a', component: '/flow/wiat' }]), 'Did you mean "/flow/wait"?'],
    [workflow([], { hooks: { afterRun: 'log' } }), '"hooks.afterRun" must be a function'],
  ])('are refused with the reason: %#', (definition, reason) => {
    const engine = testEngine();
    const refusal = { code: 'INVALID_WORKFLOW', message: expect.stringContaining(reason) };
    expect(() => engine.registerWorkflow(definition)).toThrow(expect.objectContaining(refusal));
    expect(engine.getRegisteredWorkflows()).toEqual([]);
  });

  it('may have endless retries, no timeout and keys of their own', async () => {
    const engine = testEngine();
    const more = { onError: 'retry', maxRetries: Infinity, retryBackoff: 0.5, timeout: Infinity };
    engine.registerWorkflow(workflow([step('a', undefined, { ...more, team: 'ops' })]));
    expect((await run(engine)).status).toBe('succeeded');
  });

  it('stay as they were for a run that is at work or queued', async () => {
    const [engine, hold] = [testEngine({ settings: { maxConcurrency: 1 } }), held()];
    const child = { key: 'child', component: '/flow/start', input: { flow: 'child' } };
    engine.registerWorkflow(workflow([step('a', () => 'old')], { kind: 'child' }));
    engine.registerWorkflow(workflow([step('a', hold.handler), step('b', () => 'old'), child]));
    const ids = [await engine.startRun({ kind: 'job' }), await engine.startRun({ kind: 'job' })];
    engine.replaceStep(
      'job',
      'b',
      step('b', () => 'new'),
    );
    const later = await engine.startRun({ kind: 'job' });
    for (const kind of ['job', 'child']) engine.unregisterWorkflow(kind);
    hold.release();
    const records = await Promise.all([...ids, later].map((id) => engine.waitForRun(id)));
    expect(records.map(({ context }) => context.b)).toEqual(['old', 'old', 'new']);
    expect(records[0].context.child.output).toEqual({ a: 'old' });
  });
});

describe('flows', () => {
  const text = 'millrace: 1\nname: greet\nsteps: []\noutput: { $template: "Hi {{ input.name }}" }';

  it('are read from text, bytes or an object, and give their output', async () => {
    const engine = testEngine();
    const kinds = [
      engine.registerFlow(text),
      engine.registerFlow(new TextEncoder().encode(text), { kind: 'bytes' }),
      engine.registerFlow(flow('object', [], { $template: 'Hi {{ input.name }}' })),
    ];
    expect(kinds).toEqual(['greet', 'bytes', 'object']);
    for (const kind of kinds) {
      expect(await run(engine, { kind, input: { name: 'Ann' } })).toMatchObject({
        kind,
        output: 'Hi Ann',
      });
    }
  });

  it.each([
    ['millrace: 1\nname: x\nsteps:\n  - { id: a, component: /nop }', /Line 4: .*"\/noop"/],
    [flow('x', [noop('a', { $step: 'b' })]), /valid\.\nStep "a" refers to "b"/],
    [{ millrace: 1, steps: [] }, /has no name/],
    ['flows/greet.yaml', /not a flow file/],
    [undefined, /not a flow file/],
  ])('are refused with the reason: %#', (source, reason) => {
    expect(() => testEngine().registerFlow(source)).toThrow(reason);
  });

  it('call flows and workflows that are registered later, by name', async () => {
    const engine = testEngine();
    const each = { id: 'all', component: '/flow/each', input: { items: [1, 2], flow: 'middle' } };
    engine.registerFlow(flow('job', [each], { $step: 'all' }));
    await expect(run(engine)).rejects.toMatchObject({
      code: 'INVALID_WORKFLOW',
      message: expect.stringContaining('calls "middle"'),
    });
    const call = {
      id: 'c',
      component: '/flow/call',
      input: { flow: 'math', input: { n: { $input: '$' } } },
    };
    engine.registerFlow(flow('middle', [call], { $step: 'c', path: 'next' }));
    const steps = [
      step('twice', ({ input }) => input.n * 2),
      step('next', ({ results, kind }) => `${kind} ${results.twice + 1}`),
    ];
    engine.registerWorkflow(workflow(steps, { kind: 'math' }));
    expect((await run(engine)).output).toEqual(['math 3', 'math 5']);
  });

  it('have their cases tested without a trace in the storage', async () => {
    const engine = testEngine();
    engine.registerWorkflow(
      workflow([step('twice', ({ input }) => input.n * 2)], { kind: 'math' }),
    );
    const call = {
      id: 'c',
      component: '/flow/call',
      input: { flow: 'math', input: { $input: '$' } },
    };
    const caseOf = (name, result) => ({
      name,
      input: { n: 2 },
      output: { outcome: 'success', result },
    });
    const test = { cases: [caseOf('right', 4), caseOf('wrong', 5)] };
    engine.registerFlow({ ...flow('job', [call], { $step: 'c', path: 'twice' }), test });
    expect(await engine.testFlow('job')).toMatchObject([
      { name: 'right', passed: true },
      { name: 'wrong', passed: false },
    ]);
    expect(engine.getStorage().getStats().runs).toBe(0);
  });
});
