import { expect, it, vi } from 'vitest';
import { z } from 'zod';
import { MemoryStorageAdapter } from './storage/memory.ts';
import { crash, testEngine } from './testing/engine.ts';
import { held, listen, run, runSteps, workflow } from './testing/workflows.ts';

const using = (input = {}) => [{ key: 'a', component: '/mine', input }];

it('gives a step type its input and a small context, and keeps its log', async () => {
  const engine = testEngine();
  const heard = listen(engine);
  engine.registerStepType({
    name: '/mine',
    async run({ text }, { log, emit, storeFile, stepKey, attempt }) {
      log(`${stepKey} ${attempt}`);
      emit('made');
      return storeFile('a.txt', text);
    },
  });
  const { id, context } = await runSteps(engine, using({ text: 'hé' }));
  expect(new TextDecoder().decode(await engine.readFile(context.a))).toBe('hé');
  expect((await engine.getStorage().getStepsForRun(id))[0].logs).toEqual(['a 1']);
  expect(heard.all('made a')).toHaveLength(1);
});

it.each([
  [{ required: ['n'], properties: { n: { type: 'number' }, unit: { default: 'kg' } } }],
  [z.object({ n: z.number(), unit: z.string().default('kg') })],
])('checks a written input at once, and a referred one in the run: %#', async (input) => {
  const engine = testEngine();
  engine.registerStepType({ name: '/mine', input, run: (given) => given });
  expect(() => engine.registerWorkflow(workflow(using({ n: 'one' })))).toThrow(/Step "a".*"n"/);
  engine.registerWorkflow(workflow([{ ...using({ n: { $input: 'n' } })[0], retry: {} }]));
  expect((await run(engine, { input: { n: 1 } })).context.a).toEqual({ n: 1, unit: 'kg' });
  const error = {
    code: 'INVALID_INPUT',
    message: expect.stringContaining('"n"'),
    details: { attempt: 1 },
  };
  expect(await run(engine, { input: { n: 'one' } })).toMatchObject({ error });
});

it('waits for an asynchronous schema, and polls a status check', async () => {
  const [engine, states] = [testEngine(), ['pending', 'done']];
  engine.registerStepType({
    name: '/mine',
    input: z.string().transform(async (text) => text.toUpperCase()),
    run: (text) => `ticket ${text}`,
    status: (text, _, ticket) => ({ state: states.shift(), result: [text, ticket] }),
    statusInterval: 0,
  });
  expect((await runSteps(engine, using('a'))).context.a).toEqual(['A', 'ticket A']);
});

it.each([
  [undefined, 'step.completed a'],
  ['once', 'step.doubted a'],
])('with the effects %s, a crash leads to %s', async (effects, event) => {
  const [storage, hold] = [new MemoryStorageAdapter(), held()];
  const [first, second] = [testEngine({ storage }), testEngine({ storage })];
  first.registerStepType({ name: '/mine', effects, run: (_, context) => hold.handler(context) });
  first.registerFlow({ millrace: 1, name: 'job', steps: [{ id: 'a', component: '/mine' }] });
  const id = await first.startRun({ kind: 'job' });
  await hold.entered;
  await crash(first);
  await expect(second.resumeRun(id)).rejects.toThrow('"/mine"');
  second.registerStepType({ name: '/mine', effects, run: vi.fn() });
  const heard = listen(second);
  await second.resumeRun(id);
  expect((await heard.until(event)).runId).toBe(id);
});

it.each([
  [undefined, 'needs a "name" that starts with a slash'],
  [{ name: 'mine', run() {} }, 'This one has "mine"'],
  [{ name: '/mine' }, '"run" must be a function'],
  [{ name: '/mine', run() {}, effects: 'twice' }, '"effects" must be'],
  [{ name: '/code', run() {} }, 'There is a step type "/code" already'],
])('refuses a faulty step type: %#', (definition, reason) => {
  expect(() => testEngine().registerStepType(definition)).toThrow(reason);
});
