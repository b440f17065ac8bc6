import { expect, it } from 'vitest';
import { testEngine } from './testing/engine.ts';
import { fail, runSteps, step, workflow } from './testing/workflows.ts';

const each = (key, input) => ({ key, component: '/flow/each', input });

it("gives one step's result, and nothing for one that has none", async () => {
  const engine = testEngine();
  const { id } = await runSteps(engine, [step('load'), step('b', () => fail()), step('c')]);
  const results = await Promise.all(['load', 'b', 'c'].map((key) => engine.getStepResult(id, key)));
  expect(results).toEqual(['load', undefined, undefined]);
  await expect(engine.getStepResult(id, 'lod')).rejects.toThrow('Did you mean "load"?');
});

it("pages a loop's items, filters the failed ones, and reaches an inner loop", async () => {
  const engine = testEngine();
  const invert = ({ input, stepId }) => (input === 0 ? fail('zero') : [1 / input, stepId]);
  engine.registerWorkflow(workflow([step('invert', invert)], { kind: 'cell' }));
  const row = each('cells', { items: { $input: '$' }, flow: 'cell', onItemError: 'collect' });
  engine.registerWorkflow(workflow([row], { kind: 'row' }));
  const { id } = await runSteps(engine, [each('rows', { items: [[1], [2, 0, 4]], flow: 'row' })]);

  const rows = await engine.getLoopItems(id, 'rows', { offset: 1, limit: 1 });
  expect(rows).toMatchObject({
    total: 2,
    items: [{ index: 1, status: 'succeeded', input: [2, 0, 4] }],
  });
  const inner = rows.items[0].steps[0].id;
  const error = { code: 'STEP_ERROR', message: 'zero', details: { stepKey: 'invert' } };
  expect(await engine.getLoopItems(id, inner, { status: 'failed' })).toMatchObject({
    total: 1,
    items: [{ index: 1, input: 0, error }],
  });
  const { output, steps } = (await engine.getLoopItems(id, inner)).items[2];
  expect(output).toEqual({ invert: [0.25, steps[0].id] });
  expect(await engine.getStepResult(id, steps[0].id)).toEqual(output.invert);
  expect(await engine.getStorage().getStepsForRun(id)).toHaveLength(1);
});
