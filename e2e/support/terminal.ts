import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { millrace } from './cli.ts';
import { expect, test as base } from './test.ts';

export const test = base.extend({
  /** Starts a command in the test's folder. Awaiting its `result` shows that it exits by itself. */
  cli: async ({ folder }, use) => {
    const started = [];
    await use((...args) => {
      started.push(millrace([...args, '--data', 'data'], { cwd: folder }));
      return started.at(-1);
    });
    for (const { child } of started) child.kill('SIGKILL');
    await Promise.all(started.map(({ result }) => result));
  },

  /** Saves a flow, and gives the function that runs it under one id. */
  flow: async ({ cli, folder }, use) =>
    use(async (steps, output = null, more = {}) => {
      const flow = { millrace: 1, steps, output, ...more };
      await writeFile(join(folder, 'flow.json'), JSON.stringify(flow));
      return (...flags) => cli('run', 'flow.json', '--id', 'job', ...flags);
    }),
});

export async function outputOf({ result }) {
  const { code, stdout, stderr } = await result;
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

export async function expectExit({ result }, code, message) {
  expect(await result).toEqual({ code, stdout: '', stderr: expect.stringContaining(message) });
}

export const untilCalled = (api, path, times = 1) => expect.poll(() => api.count(path)).toBe(times);
export const paths = (api) => api.requests.map(({ path }) => path);

/** Kills a run while the server holds its request. */
export async function killAt(api, path, run) {
  api.hold(path);
  const running = run();
  await untilCalled(api, path);
  await kill(running);
  api.release(path);
}

export const untilSaid = ({ said }, text) => expect.poll(() => said.stderr).toContain(text);

export async function kill({ child, result }) {
  child.kill('SIGKILL');
  await result;
}

export const flowStep = (id, name, input, more = {}) => ({
  id,
  component: `/flow/${name}`,
  input,
  ...more,
});

/** A flow, for a step's `flow`, whose output is its last step's result. */
export const inline = (...steps) => ({ $literal: { steps, output: { $step: steps.at(-1).id } } });

export const upTo = (last, first = 1) =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** A loop that posts each item to the path that is its number. */
export function posting(api, items, { step = {}, ...loop } = {}) {
  const input = { method: 'POST', url: { $template: `${api.url}/{{ input }}` } };
  const flow = inline({ id: 'post', component: '/http/request', input, ...step });
  return flowStep('send', 'each', { items, flow, ...loop });
}
