import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  expectExit,
  flowStep,
  inline,
  outputOf,
  paths,
  test,
  untilCalled,
  untilSaid,
} from './support/terminal.ts';
import { code, expect } from './support/test.ts';

test('an idempotency key gives one run, to a second process too', async ({ flow, api, cli }) => {
  await flow([api.step('pay', { method: 'POST' })], { $input: 'n' });
  const run = (key, n) =>
    cli('run', 'flow.json', '--idempotency-key', key, '--input', `{"n": ${n}}`);
  api.hold('pay');
  const first = run('a', 1);
  await untilCalled(api, 'pay');
  const second = run('a', 2);
  await untilSaid(second, 'is at work in another process');
  api.release('pay');
  expect(await Promise.all([first, second].map(outputOf))).toEqual([1, 1]);
  expect([await outputOf(run('a', 3)), await outputOf(run('b', 4))]).toEqual([1, 4]);
  expect(api.count('pay')).toBe(2);
});

test('a run fails at its --timeout', async ({ flow }) => {
  const run = await flow([flowStep('nap', 'wait', { duration: '1d' })]);
  await expectExit(run('--timeout', '50ms'), 1, 'longer than its timeout of 50 ms');
});

test('it says which variant runs and why, and takes another', async ({ flow }) => {
  const conditions = [{ field: 'n', operator: 'gt', value: 9 }];
  const variants = [
    { name: 'big', conditions, variables: { size: 'L' } },
    { name: 'small', variables: { size: 'S' } },
  ];
  const run = await flow([], { $variable: 'size' }, { variants });
  const chosen = run('--input', '{"n": 10}');
  expect(await outputOf(chosen)).toBe('L');
  expect(chosen.said.stderr).toContain('Variant "big". It fits because');
  expect(await outputOf(run('--id', 'b', '--input', '{"n": 10}', '--variant', 'small'))).toBe('S');
});

test('it starts at a step, with given results or those of an earlier run', async ({
  flow,
  api,
}) => {
  const steps = [api.step('fetch'), api.step('load', { after: ['fetch'] })];
  const run = await flow(steps, [{ $step: 'fetch', path: 'body' }, { $input: 'n' }]);
  const given = ['--from', 'load', '--results', '{"fetch": {"body": 5}}', '--input', '{"n": 1}'];
  expect(await outputOf(run(...given))).toEqual([5, 1]);
  expect(await outputOf(run('--id', 'b', '--from', 'load', '--from-run', 'job'))).toEqual([5, 1]);
  expect(paths(api)).toEqual(['load', 'load']);
});

test('a called file gets its variables, and data comes from beside the flow', async ({
  flow,
  folder,
}) => {
  const schemas = { variables: { properties: { limit: { type: 'number' } } } };
  const steps = [{ id: 'load', component: '/load_file', input: { path: 'rate.yaml' } }];
  const output = { $expr: 'steps.load.data.rate * variables.limit + variables.limit' };
  await writeFile(
    join(folder, 'inner.json'),
    JSON.stringify({ millrace: 1, schemas, steps, output }),
  );
  await writeFile(join(folder, 'rate.yaml'), 'rate: 2');
  const run = await flow([flowStep('call', 'call', { flow: 'inner' })], { $step: 'call' });
  await expectExit(run('--var', 'limti=5'), 2, 'Did you mean "limit"?');
  const running = run('--var', 'limit=5');
  expect(await outputOf(running)).toBe(15);
  expect(running.said.stderr).toContain('✓ call › load');
});

test('it stays for a child run that the flow does not wait for', async ({ flow, api }) => {
  const child = inline(api.step('slow'), api.step('last', { after: ['slow'] }));
  api.hold('slow');
  const running = (await flow([flowStep('child', 'start', { flow: child, wait: false })]))();
  await untilSaid(running, 'Run job has ended. Waiting for 1 child run.');
  api.release('slow');
  await outputOf(running);
  expect(paths(api)).toEqual(['slow', 'last']);
});

test('it tells of a long loop in few lines, and of every failure', async ({ flow }) => {
  const body = code('check', 'if (data % 400 === 0) throw new Error("Round")');
  body.input.data = { $input: '$' };
  const items = { $expr: 'Array.from({ length: 1000 }, (_, at) => at + 1)' };
  const running = (
    await flow([flowStep('all', 'each', { items, flow: inline(body), onItemError: 'collect' })])
  )();
  await outputOf(running);
  const lines = running.said.stderr.split('\n');
  expect(lines.filter((line) => line.startsWith('✗'))).toEqual([
    '✗ all #400 › check  Round (line 1)',
    '✗ all #800 › check  Round (line 1)',
  ]);
  expect(lines).toContain('… all  900 of 1,000 done, 2 failed');
  expect(lines.length).toBeLessThan(25);
});

test("it takes step types from a module, and exits despite the module's timer", async ({
  flow,
  folder,
}) => {
  const module = `setInterval(() => {}, 1000);
    export const double = { name: '/my/double', run: ({ n }) => n * 2 };`;
  await writeFile(join(folder, 'steps.mjs'), module);
  const run = await flow([{ id: 'a', component: '/my/double', input: { n: 4 } }], { $step: 'a' });
  await expectExit(run(), 2, 'which is not a known component');
  expect(await outputOf(run('--steps', 'steps.mjs'))).toBe(8);
});

test('a run says what it lacks, and what a repeat ignores', async ({ flow, cli }) => {
  const run = await flow([{ id: 'echo', component: 'noop', input: { to: { $variable: 'to' } } }]);
  const first = run('--input', '{"n": 1}');
  await expectExit(first, 1, 'Give it with --var to=VALUE.');
  expect((await first.result).stderr).not.toContain('runs retry');
  const [same, other, listed] = [
    run('--input', '{"n": 1}'),
    run('--input', '{"n": 2}', '--var', 'to=ann'),
    cli('runs', 'list', '--flow', 'flow.json', '--json'),
  ];
  expect((await same.result).stderr).not.toContain('will not apply');
  await expectExit(other, 1, "this command's --input, --var to will not apply");
  expect(await outputOf(listed)).toMatchObject([{ id: 'job' }]);
});

test('a failed run says how to retry it', async ({ flow }) => {
  const run = await flow([flowStep('late', 'wait', { duration: '1h' })]);
  await expectExit(run('--timeout', '1'), 1, 'millrace runs retry job');
});
