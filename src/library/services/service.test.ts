import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { deferred } from '../../engine/deferred.ts';
import { MemoryStorageAdapter } from '../storage/memory.ts';
import { testEngine } from '../testing/engine.ts';
import { createFlowService } from './service.ts';

const TENANT = readFileSync(new URL('../../../examples/new-tenant.json', import.meta.url));
const acme = { company: 'acme', seats: 3 };
const idle = { execute() {} };

function tenants(handlers, storage?) {
  const engine = testEngine({ storage });
  const others = { 'check plan': idle, 'create database': idle, 'create mailbox': idle };
  const options = { handlers: { ...others, welcome: idle, ...handlers } };
  return { engine, service: createFlowService(engine, TENANT, options) };
}

it('merges what parallel handlers change in place, and starts one run for a key', async () => {
  const setting = (fields) => ({ execute: (context) => Object.assign(context, fields) });
  const execute = vi.fn();
  const { service } = tenants({
    'create database': setting({ databaseUrl: 'db', seats: 4 }),
    'create mailbox': setting({ mailbox: 'inbox' }),
    welcome: { execute },
  });
  const runId = await service.start(acme, { idempotencyKey: 'acme' });
  expect(await service.start(acme, { idempotencyKey: 'acme' })).toBe(runId);

  const context = { company: 'acme', seats: 4, databaseUrl: 'db', mailbox: 'inbox' };
  const expected = { runId, status: 'succeeded', stepName: 'welcome', context, output: context };
  expect(await service.wait(runId)).toEqual(expected);
  expect(execute.mock.calls.map(([given]) => given)).toEqual([context]);
});

it('polls a status check, and meanwhile says where the run is', async () => {
  const [asked, ready] = [deferred(), deferred()];
  class Mailbox {
    statusInterval = 0;
    polls = 0;
    execute() {
      return { mailbox: 'ordered' };
    }
    async status({ mailbox }) {
      if (++this.polls < 3) return { state: 'pending' };
      asked.resolve();
      await ready.promise;
      return { state: 'done', result: { mailbox: `${mailbox} and made` } };
    }
  }
  const { service } = tenants({
    'check plan': { execute: () => ({ seats: 5 }) },
    'create mailbox': new Mailbox(),
  });
  const runId = await service.start(acme);
  await asked.promise;
  const context = { ...acme, seats: 5 };
  expect(await service.get(runId)).toMatchObject({
    status: 'running',
    stepName: expect.stringMatching(/^create /),
    context,
  });
  ready.resolve();
  expect((await service.wait(runId)).output).toEqual({ ...context, mailbox: 'ordered and made' });
});

it('names the step that failed, and keeps the context so far', async () => {
  const { service } = tenants({
    'create database': { execute: () => ({ databaseUrl: 'db' }) },
    welcome: { ...idle, status: () => ({ state: 'failed', message: 'It bounced.' }) },
  });
  expect(await service.wait(await service.start(acme))).toMatchObject({
    status: 'failed',
    stepName: 'welcome',
    context: { databaseUrl: 'db' },
    error: { message: 'It bounced.' },
  });
});

it.each([
  [[{ state: 'done', result: { mailbox: 'found' } }], 0, 'found'],
  [[{ state: 'absent' }, { state: 'done' }], 1, 'again'],
])('after a crash, lets the status %j decide', async (answers, repeats, mailbox) => {
  const [storage, begun] = [new MemoryStorageAdapter(), deferred()];
  const hanging = { execute: () => new Promise(() => begun.resolve()), status: vi.fn() };
  const before = tenants({ welcome: hanging }, storage);
  const runId = await before.service.start(acme);
  await begun.promise;
  await before.engine.shutdown({ drain: true, timeout: 0 });

  const unbound = testEngine({ storage });
  unbound.registerFlow(TENANT);
  await expect(unbound.resumeRun(runId)).rejects.toThrow('/handlers/new%20tenant/check%20plan');

  const execute = vi.fn(() => ({ mailbox: 'again' }));
  const left = [...answers];
  const { engine, service } = tenants(
    { welcome: { execute, status: () => left.shift() } },
    storage,
  );
  await engine.resumeAllInterrupted();
  expect((await service.wait(runId)).output).toEqual({ ...acme, mailbox });
  expect(execute).toHaveBeenCalledTimes(repeats);
});

it('refuses a context of the wrong type, and the run of another flow', async () => {
  const { engine, service } = tenants({});
  await expect(service.start({ ...acme, seats: '3' })).rejects.toThrow('must be a whole number');
  const kind = engine.registerFlow({ millrace: 1, name: 'other' });
  await expect(service.get(await engine.startRun({ kind }))).rejects.toMatchObject({
    code: 'RUN_NOT_FOUND',
  });
});

it.each([
  [
    { welcom: idle },
    /no Handler step "welcom"\. Did you mean "welcome"\?\nStep "check plan" is not/,
  ],
  [{ welcome: () => ({}) }, /^The handler for "welcome" has no "execute" function\.$/],
])('registers no flow if its handlers do not fit', (handlers, message) => {
  const engine = testEngine();
  expect(() => createFlowService(engine, TENANT, { handlers })).toThrow(message);
  expect(engine.getRegisteredWorkflows()).toEqual([]);
});

it('runs the code of a step that has some, and shares components between flows', async () => {
  const source = 'export default (context) => ({ n: context.n + 1 })';
  const flow = {
    millrace: 1,
    steps: [
      { id: 'add', component: '/code/handler', input: { contexts: [{ $input: '$' }], source } },
      { id: 'double', component: '/math/double', input: { $step: 'add', path: '$.context.n' } },
    ],
    output: { $step: 'double' },
  };
  const engine = testEngine();
  const services = [{ execute: (n) => n * 2 }, 'registered'].map((double, at) =>
    createFlowService(engine, flow, { kind: `flow ${at}`, components: { '/math/double': double } }),
  );
  for (const service of services) {
    expect((await service.wait(await service.start({ n: 1 }))).output).toBe(4);
  }
});
