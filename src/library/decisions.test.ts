import { expect, it } from 'vitest';
import { testEngine } from './testing/engine.ts';
import { listen, runSteps, step } from './testing/workflows.ts';

it.each([
  [true, { sent: 'ann' }],
  [false, {}],
])('lists an approval among functions, and takes the answer %s', async (approved, after) => {
  const engine = testEngine();
  const heard = listen(engine);
  const input = { message: 'Send?', details: { $step: 'load' }, timeout: '1d' };
  const record = runSteps(engine, [
    step('load', () => [1, 2]),
    { key: 'ask', name: 'Ask', component: '/flow/approval', input },
    step('sent', ({ results }) => results.ask.by),
  ]);
  const { runId, payload } = await heard.until('step.waiting ask');
  expect(await engine.getRunStatus(runId)).toMatchObject({ status: 'running', state: 'waiting' });
  expect(await engine.listQuestions()).toEqual([
    {
      ...{ id: payload.stepId, runId, kind: 'job', stepKey: 'ask', type: 'approval' },
      ...{ message: 'Send?', details: [1, 2], until: expect.any(Date) },
    },
  ]);
  await expect(engine.answerQuestion(payload.stepId, { approved: 'false' })).rejects.toThrow(
    'true or false',
  );
  expect(await engine.answerQuestion(payload.stepId, { approved, by: 'ann' })).toBe(true);
  expect((await record).context).toEqual({ load: [1, 2], ask: expect.anything(), ...after });
  expect(await engine.answerQuestion(payload.stepId, { approved })).toBe(false);
  expect(await engine.listQuestions(runId)).toEqual([]);
});

it('tells apart the forms of a loop, and refuses values that do not fit', async () => {
  const engine = testEngine();
  const heard = listen(engine);
  const fields = [{ name: 'price', type: 'number', required: true }];
  const steps = [{ id: 'ask', component: '/flow/form', input: { message: 'Price?', fields } }];
  const flow = { $literal: { steps, output: { $step: 'ask', path: 'price' } } };
  const input = { items: ['a', 'b'], concurrency: 2, flow };
  const record = runSteps(engine, [{ key: 'all', component: '/flow/each', input }]);
  await Promise.all([1, 2].map((item) => heard.until(`step.waiting all #${item} › ask`)));
  const questions = (await engine.listQuestions()).sort((a, b) =>
    a.stepKey.localeCompare(b.stepKey),
  );
  const answer = ({ id }, price) =>
    engine.answerQuestion(id, { approved: true, values: { price } });
  await expect(answer(questions[0], 'ten')).rejects.toMatchObject({ code: 'INVALID_ANSWER' });
  await expect(answer({ id: 'ask' }, 1)).rejects.toThrow('Pass an "id" from listQuestions');
  await answer(questions[1], 20);
  await answer(questions[0], 10);
  expect((await record).context.all).toEqual([10, 20]);
});
