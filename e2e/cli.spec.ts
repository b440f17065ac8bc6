import { once } from 'node:events';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expectExit, killAt, outputOf, paths, test, untilCalled } from './support/terminal.ts';
import { ROOT } from './support/cli.ts';
import { code, expect } from './support/test.ts';

const EXAMPLE = join(ROOT, 'examples/overdue-invoices.yaml');

test.describe('run', () => {
  test("turns one's own CSV into the example's report", async ({ cli, folder }) => {
    const csv = 'customer,amount,days_overdue\nAnn,0.1,31\nBen,5,30\nAnn,0.2,90\n';
    await writeFile(join(folder, 'mine.csv'), csv);
    const running = cli('run', EXAMPLE, '--file', 'file=mine.csv', '--out', 'reports');
    const { name } = await outputOf(running);
    const report = await readFile(join(folder, 'reports', name), 'utf8');
    expect(report.trim()).toBe('customer,owed,invoices\nAnn,0.3,2');
    expect(running.said.stderr).toContain('✓ overdue  2 rows');
  });

  test('takes an input, and variables of the declared type', async ({ flow }) => {
    const schemas = { variables: { properties: { limit: { type: 'number' }, zip: {} } } };
    const output = { $expr: '[input.id, variables.limit, variables.zip]' };
    const run = await flow([], output, { schemas });
    const flags = ['--input', '{"id":9007199254740993}', '--var', 'limit=5', '--var', 'zip=007'];
    expect(await outputOf(run(...flags))).toEqual(['9007199254740993', 5, '007']);
  });

  test('exits with 1 when a step fails, and says so again for that id', async ({ flow }) => {
    const run = await flow([
      code('check', 'console.log("seen\\x1b[2J"); throw new Error("No rows")'),
    ]);
    const first = run();
    await expectExit(first, 1, 'Step "check" failed: No rows (line 1)');
    expect(first.said.stderr).toContain('seen\uFFFD[2J');
    await expectExit(run(), 1, 'Run job has ended before.\nStep "check" failed: No rows');
  });

  test('exits with 2 for a bad flow, and runs none of it', async ({ cli, api, folder }) => {
    const steps = [api.step('approve'), api.step('send', { after: ['aprove'] })];
    const lines = steps.map((step) => `  - ${JSON.stringify(step)}`);
    await writeFile(join(folder, 'bad.yaml'), ['millrace: 1', 'steps:', ...lines].join('\n'));
    const message = 'Line 4: Step "send" refers to "aprove". Did you mean "approve"?';
    await expectExit(cli('run', 'bad.yaml'), 2, `bad.yaml cannot run.\n${message}`);
    expect(api.requests).toEqual([]);
  });

  for (const [args, exitCode, message] of [
    [['walk'], 2, "unknown command 'walk'"],
    [['run'], 2, "missing required argument 'flow'"],
    [['run', '.'], 2, '. is a folder, not a file.'],
    [['run', EXAMPLE, '--input', '{a}'], 2, '--input is not valid JSON'],
    [['run', EXAMPLE, '--file', 'a.csv'], 2, '--file needs a name, as in --file file=a.csv'],
    [['run', EXAMPLE, '--file', 'fiel=a.csv'], 2, 'Did you mean "file"?'],
    [['run', 'gone.yaml'], 3, 'There is no file gone.yaml.'],
    [['run', EXAMPLE, '--file', 'file=gone.csv'], 3, 'There is no file gone.csv.'],
    [['run', EXAMPLE, '--delay', 'soon'], 2, 'A duration is milliseconds'],
    [['run', EXAMPLE, '--id', 'a', '--idempotency-key', 'b'], 2, 'cannot be used with'],
    [['run', EXAMPLE, '--from', 'overdeu'], 2, 'Did you mean "overdue"?'],
    [['run', EXAMPLE, '--results', '[]'], 2, '--results must be a JSON object'],
    [['run', EXAMPLE, '--from-run', 'gone'], 3, 'There is no run gone'],
    [['runs', 'show', 'gone'], 3, 'There are no runs in data.'],
    [['serve', '--port', '65536'], 2, 'A port is a number'],
  ]) {
    test(`exits with ${exitCode} and says: ${message}`, ({ cli }) =>
      expectExit(cli(...args), exitCode, message));
  }

  test('says so if --data cannot hold runs', async ({ cli, folder }) => {
    await writeFile(join(folder, 'data'), '');
    await expectExit(cli('run', EXAMPLE), 1, 'Runs cannot be kept in data');
  });

  test('says how to get its files if --out cannot hold them', async ({ cli, folder }) => {
    await writeFile(join(folder, 'taken'), '');
    const running = cli('run', EXAMPLE, '--id', 'job', '--out', 'taken');
    await expectExit(running, 1, 'without running again, repeat the command with --id job');
  });

  test('shares a new data folder with other processes', async ({ cli }) => {
    const outputs = await Promise.all([1, 2, 3, 4].map(() => outputOf(cli('run', EXAMPLE))));
    expect(new Set(outputs.map(({ blob }) => blob)).size).toBe(1);
  });
});

test.describe('a known id', () => {
  const chain = (api, middle = {}) => [
    api.step('first', { method: 'POST' }),
    api.step('middle', { after: ['first'], ...middle }),
    api.step('last', { method: 'POST', after: ['middle'] }),
  ];
  const body = { $step: 'middle', path: 'body' };

  test('prints its result again, and repeats nothing', async ({ flow, api }) => {
    const run = await flow(chain(api), body);
    expect(await outputOf(run())).toEqual({ path: 'middle' });
    expect(await outputOf(run())).toEqual({ path: 'middle' });
    expect(paths(api)).toEqual(['first', 'middle', 'last']);
  });

  test('goes on after a kill, with the same idempotency key', async ({ flow, api }) => {
    const run = await flow(chain(api, { method: 'POST', idempotent: true }), body);
    await killAt(api, 'middle', run);
    expect(await outputOf(run())).toEqual({ path: 'middle' });
    expect(paths(api)).toEqual(['first', 'middle', 'middle', 'last']);
    const keys = api.requests.map(({ headers }) => headers['idempotency-key']);
    expect(keys).toEqual([undefined, expect.any(String), keys[1], undefined]);
  });

  for (const [choice, exitCode, calls] of [
    ['retry', 0, ['middle', 'last']],
    ['done', 0, ['last']],
    ['fail', 1, []],
  ]) {
    test(`asks about a POST that was cut off, and takes ${choice}`, async ({ flow, api }) => {
      const run = await flow(chain(api, { method: 'POST' }));
      await killAt(api, 'middle', run);
      await expectExit(run(), 1, 'Step "middle" was cut off');
      await expectExit(run(), 1, '--id job and --in-doubt retry, done or fail');
      expect((await run('--in-doubt', choice).result).code).toBe(exitCode);
      expect(paths(api)).toEqual(['first', 'middle', ...calls]);
    });
  }

  test('settles a doubt without waiting for other branches', async ({ flow, api }) => {
    const run = await flow([api.step('slow'), ...chain(api, { method: 'POST' })]);
    api.hold('slow');
    await killAt(api, 'middle', run);
    const resumed = run('--in-doubt', 'done');
    await untilCalled(api, 'last');
    api.release('slow');
    expect(await outputOf(resumed)).toBeNull();
  });

  test('is taken over by a second process, and the first steps aside', async ({ flow, api }) => {
    const run = await flow(chain(api), body);
    api.hold('middle');
    const first = run();
    await untilCalled(api, 'middle');
    const second = run();
    await untilCalled(api, 'middle', 2);
    api.release('middle');
    await expectExit(first, 1, 'Run job was taken over by another process');
    expect(await outputOf(second)).toEqual({ path: 'middle' });
    expect(paths(api)).toEqual(['first', 'middle', 'middle', 'last']);
  });

  test('is named when a run is interrupted, whatever it is busy with', async ({ flow, api }) => {
    const nap = { id: 'nap', component: '/flow/wait', input: { duration: '1d' } };
    const run = await flow([
      nap,
      code('spin', 'for (;;);', { timeout: '1d' }),
      code('ready', ''),
      api.step('held', { after: ['ready'] }),
    ]);
    api.hold('held');
    const running = run();
    await untilCalled(api, 'held');
    running.child.kill('SIGINT');
    await expectExit(running, 1, 'Interrupted.\nTo go on, repeat the command with --id job');
  });
});

test.describe('a step that runs away fails alone', () => {
  const runaways = {
    'an endless loop': [code('bad', 'for (;;);'), 'stopped at its time limit of 10 s'],
    'an endless built-in': [
      code('bad', 'for (;;) Array(2 ** 32 - 1).indexOf(1)', { timeout: '1s' }),
      'longer than its timeout of 1 s',
    ],
    'a hunger for memory': [
      code('bad', 'const all = []; for (;;) all.push({ text: "x".repeat(1000) })', {
        timeout: '1m',
      }),
      'more than the 256 MB',
    ],
    'a pattern that backtracks': [
      {
        id: 'bad',
        component: '/table/filter',
        timeout: '1s',
        input: {
          table: [{ text: `${'a'.repeat(60)}!` }],
          where: [{ field: 'text', operator: 'matches', value: '^(a+)+$' }],
        },
      },
      'longer than its timeout of 1 s',
    ],
  };

  for (const [name, [step, message]] of Object.entries(runaways)) {
    test(name, async ({ flow }) => {
      const steps = [
        { ...step, onError: { action: 'skip' } },
        code('next', 'return 42', { after: ['bad'] }),
      ];
      const running = (await flow(steps, { $step: 'next' }))();
      expect(await outputOf(running)).toBe(42);
      expect(running.said.stderr).toContain(message);
    });
  }
});

test('serve prints its URL, keeps its port to itself, and stops on a signal', async ({ cli }) => {
  const serving = cli('serve', '--port', '0');
  await once(serving.child.stdout, 'data');
  const { stdout } = serving.said;
  expect(stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  const url = new URL(stdout);
  expect(await (await fetch(url)).text()).toContain('<title>Millrace');

  await expectExit(cli('serve', '--port', url.port), 1, `Port ${url.port} is in use.`);
  serving.child.kill('SIGTERM');
  expect(await serving.result).toMatchObject({ code: 0, stdout });
});
