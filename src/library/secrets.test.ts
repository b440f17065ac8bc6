import { expect, it } from 'vitest';
import { site } from '../engine/testing/site.ts';
import { MemoryStorageAdapter } from './storage/memory.ts';
import { crash, testEngine } from './testing/engine.ts';

const VALUE = 'made-up-crm-key';

const call = { id: 'call', component: '/crm/call', input: { key: { $secret: 'CRM' } } };

function engineFor(url, config, flow = {}) {
  const engine = testEngine(config);
  engine.registerStepType({
    name: '/crm/call',
    secretFields: ['key'],
    async run(given, { openSecrets }) {
      const { input, fetch } = await openSecrets(given, url);
      return (await fetch(url, { headers: { key: input.key } })).text();
    },
  });
  engine.registerFlow({
    millrace: 1,
    name: 'crm',
    steps: [call],
    output: { $step: 'call' },
    ...flow,
  });
  return engine;
}

const finish = async (engine) => engine.waitForRun(await engine.startRun({ kind: 'crm' }));

it("lets a program's own step type send a secret, and redacts its echo", async () => {
  const api = await site((response, { headers }) => response.end(`Hello ${headers.key}`));
  const secrets = async () => ({ CRM: { value: VALUE, origins: [api.origin] } });
  const { output } = await finish(engineFor(api.origin, { secrets }));
  expect([api.requests[0].headers.key, output]).toEqual([VALUE, 'Hello [redacted:CRM]']);
});

it('gives that step type no value for another origin', async () => {
  const api = await site();
  const secrets = { CRM: { value: VALUE, origins: ['crm.test'] } };
  const { error } = await finish(engineFor(api.origin, { secrets }));
  expect(error.message).toContain(`only to https://crm.test, and not to ${api.origin}`);
  expect(api.requests).toEqual([]);
});

it('neither starts nor takes up a run whose secret is not set', async () => {
  const storage = new MemoryStorageAdapter();
  const secrets = { CRM: { value: VALUE, origins: ['crm.test'] } };
  const first = engineFor('https://crm.test', { storage, secrets });
  const id = await first.startRun({ kind: 'crm', delay: 3_600_000 });
  await crash(first);

  const second = engineFor('https://crm.test', {
    storage,
    secrets: { CRM: { value: undefined, origins: [] } },
  });
  await expect(second.startRun({ kind: 'crm' })).rejects.toThrow('Give it in the "secrets" option');
  await expect(second.resumeRun(id)).rejects.toThrow('The secret "CRM" is not set.');
});

it('needs no secret for a test case that mocks the step', async () => {
  const test = {
    cases: [
      {
        name: 'mocked',
        mocks: { call: { result: 'hi' } },
        output: { outcome: 'success', result: 'hi' },
      },
    ],
  };
  const [result] = await engineFor('https://crm.test', {}, { test }).testFlow('crm');
  expect(result.failures).toEqual([]);
});

it.each([
  [{ CRM: VALUE }, 'It must be { value, origins }'],
  [{ CRM: { value: 'abc', origins: [] } }, 'fewer than 6 characters'],
  [{ CRM: { value: VALUE, origins: ['*'] } }, '"*" is not an origin'],
  [{ 'a b': { value: VALUE, origins: [] } }, 'A name starts with a letter'],
])('refuses the option %j', (secrets, message) => {
  expect(() => testEngine({ secrets })).toThrow(message);
});
