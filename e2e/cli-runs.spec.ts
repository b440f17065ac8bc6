import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { each as loopOver, pathsOf, requestForItem } from './support/flows.ts';
import {
  expectExit,
  flowStep,
  inline,
  kill,
  outputOf,
  paths,
  posting,
  test,
  untilCalled,
  untilSaid,
} from './support/terminal.ts';
import { ROOT } from './support/cli.ts';
import { code, expect } from './support/test.ts';

/** Gives a shell the command that a run has printed, from another folder. */
async function paste(running, start, edit = (line) => line) {
  await untilSaid(running, start);
  const line = running.said.stderr.split('\n').find((each) => each.includes(start));
  const script = `node=$1 cli=$2; millrace() { "$node" "$cli" "$@"; }; ${edit(line)}`;
  return promisify(execFile)('sh', [
    '-c',
    script,
    'sh',
    process.execPath,
    `${ROOT}dist/node/cli.js`,
  ]);
}

const stdoutOf = async ({ result }) => (await result).stdout;

test('the commands that a run prints answer it, whatever its names hold', async ({ flow }) => {
  const id = "Ann's $HOME";
  const steps = [
    flowStep(id, 'approval', { message: 'Go?' }),
    flowStep('paid', 'event', { name: '-paid; now', key: 'a b' }),
    flowStep('form', 'form', { message: 'How many?', fields: [{ name: 'n', type: 'number' }] }),
  ];
  const running = (await flow(steps, [{ $step: id, path: 'approved' }, { $step: 'form' }]))();
  await paste(running, 'runs signal');
  await paste(running, "runs approve job --step 'Ann");
  await paste(running, 'runs approve job --step form', (line) => line.replace('<number>', '4'));
  expect(await outputOf(running)).toEqual([true, { n: 4 }]);
});

test('an answer must name its step, and fit its form', async ({ flow, cli }) => {
  const form = flowStep('ask', 'form', {
    message: 'Why?',
    fields: [{ name: 'n', type: 'number' }],
  });
  const loop = flowStep('all', 'each', { items: [1, 2], concurrency: 2, flow: inline(form) });
  const running = (await flow([loop], { $step: 'all' }))();
  await untilSaid(running, 'all #2 › ask  waits for a form');
  const approve = (...flags) => cli('runs', 'approve', 'job', ...flags);
  await expectExit(approve(), 2, '2 steps fit. Choose one:');
  await expectExit(approve('--step', 'all#3/ask'), 2, "approve job --step 'all#1/ask'");
  await expectExit(approve('--step', 'all#2/ask', '--values', '{"n": "x"}'), 2, 'must be a number');
  expect(await stdoutOf(approve('--step', 'all#2/ask', '--values', '{"n": 2}'))).toContain(
    'Approved',
  );
  expect(await stdoutOf(cli('runs', 'reject', 'job'))).toBe('Rejected "all #1 › ask".\n');
  expect(await outputOf(running)).toEqual([null, { n: 2 }]);
  await expectExit(approve(), 1, 'Run job has already ended: succeeded.');
});

test("a child run's question is answered through its parent", async ({ flow, cli }) => {
  const child = inline(flowStep('ask', 'approval', { message: 'Go?' }));
  const output = { $step: 'child', path: '$.output.comment' };
  const running = (await flow([flowStep('child', 'start', { flow: child })], output))();
  await untilSaid(running, 'waits for approval');
  const { children } = await outputOf(cli('runs', 'show', 'job', '--json'));
  expect(children).toMatchObject([{ parent: 'job', status: 'waiting', attended: true }]);
  await cli('runs', 'approve', 'job', '--comment', 'Fine').result;
  expect(await outputOf(running)).toBe('Fine');
});

test('a published event reaches every run, and a signal only one', async ({ flow, cli }) => {
  const run = await flow([flowStep('paid', 'event', { name: 'paid', key: 7 })], { $step: 'paid' });
  const all = ['a', 'b', 'c'].map((id) => run('--id', id));
  for (const running of all) await untilSaid(running, 'waits for the event');
  const { stderr } = await cli('runs', 'signal', 'a', 'piad').result;
  expect(stderr).toContain('The run waits for "paid" with the key "7".');
  await cli('runs', 'signal', 'a', 'paid', '--key', '7', '--payload', '1').result;
  await cli('publish', 'paid', '--key', '7', '--payload', '2').result;
  expect(await Promise.all(all.map(outputOf))).toEqual([1, 2, 2]);
});

test('a live run is paused and resumed from another process', async ({ flow, api, cli }) => {
  api.hold('1');
  const running = (await flow([posting(api, [1, 2])]))('--priority', '1');
  await untilCalled(api, '1');
  expect(await stdoutOf(cli('runs', 'pause', 'job'))).toBe('Run job is paused.\n');
  api.release('1');
  await untilSaid(running, '✓ send #1 › post');
  expect(running.said.stderr).toContain('Run job is paused. To go on: millrace runs resume job');
  expect(await outputOf(cli('runs', 'list', '--json'))).toMatchObject([
    { status: 'paused', priority: 1 },
  ]);
  expect(paths(api)).toEqual(['1']);
  await expectExit(cli('runs', 'resume', 'job'), 0, 'goes on in the process that has it');
  await outputOf(running);
  expect(paths(api)).toEqual(['1', '2']);
});

test('a run without a process is paused, says so, and is resumed to its end', async ({
  flow,
  api,
  cli,
}) => {
  const run = await flow([api.step('a')], 'done');
  api.hold('a');
  const first = run();
  await untilCalled(api, 'a');
  await kill(first);
  api.release('a');
  await cli('runs', 'pause', 'job').result;
  const second = run();
  await untilSaid(second, 'Run job is paused.');
  await kill(second);
  expect(api.count('a')).toBe(1);
  expect(await outputOf(cli('runs', 'resume', 'job'))).toBe('done');
});

for (const isAlive of [true, false]) {
  test(`a run ${isAlive ? 'with' : 'without'} a process is cancelled with its child`, async ({
    flow,
    cli,
  }) => {
    const child = inline(flowStep('nap', 'wait', { duration: '1d' }));
    const running = (await flow([flowStep('child', 'start', { flow: child })]))();
    await untilSaid(running, 'waits until');
    await expect
      .poll(async () => (await outputOf(cli('runs', 'show', 'job', '--json'))).status)
      .toBe('waiting');
    if (!isAlive) await kill(running);
    expect(await stdoutOf(cli('runs', 'cancel', 'job'))).toBe('Run job is cancelled.\n');
    if (isAlive) await expectExit(running, 1, 'The run was cancelled.');
    expect(await outputOf(cli('runs', 'list', '--status', 'cancelled', '--json'))).toHaveLength(2);
  });
}

test('a retry keeps what was finished, and takes a mended flow', async ({ flow, api, cli }) => {
  const steps = (body) => [
    api.step('order', { method: 'POST' }),
    code('sum', body, { after: ['order'] }),
  ];
  await expectExit((await flow(steps('throw new Error("No")'), { $step: 'sum' }))(), 1, 'No');
  const retry = (...words) => cli('runs', 'retry', ...words);
  await flow(steps('return 3'), { $step: 'sum' });
  const mended = retry('job', '--flow', 'flow.json', '--id', 'second');
  expect(await outputOf(mended)).toBe(3);
  expect(mended.said.stderr).toContain('= order  kept, HTTP 200');
  expect(api.count('order')).toBe(1);

  await expectExit(retry('second'), 2, 'Run second succeeded.');
  await expectExit(retry('secnod'), 3, 'Did you mean "second"?');
  await expectExit(
    retry('second', '--from', 'sum', '--id', 'job'),
    2,
    'There is already a run job.',
  );
  expect(await outputOf(retry('second', '--from', 'order'))).toBe(3);
  expect(api.count('order')).toBe(2);
});

test('a retry of the failed items sends only those', async ({ flow, api, cli }) => {
  api.replies.set('send/2', () => ({ status: 503 }));
  const rows = loopOver('rows', [1, 2, 3], [requestForItem(api, 'send')], {
    onItemError: 'collect',
  });
  expect(await outputOf((await flow([rows], { $expr: 'steps.rows.results.length' }))())).toBe(2);
  api.replies.clear();
  expect(await outputOf(cli('runs', 'retry', 'job', '--failed-items'))).toBe(3);
  expect(pathsOf(api)).toEqual(['send/1', 'send/2', 'send/3', 'send/2']);
});

test("list and show keep keys to themselves, and users' text from the terminal", async ({
  flow,
  api,
  cli,
}) => {
  const text = 'a\x1b[2J\x9b\u202eb\nfake';
  const call = api.step('call');
  call.input.headers = { Authorization: 'Bearer made-up' };
  const running = (
    await flow([call, { id: text, component: '/noop', input: text }], text, { name: text })
  )();
  expect(await outputOf(running)).toBe(text);
  const views = [
    ['list'],
    ['list', '--json'],
    ['show', 'job'],
    ['show', 'job', '--step', 'call'],
    ['show', 'job', '--step', text],
  ];
  const said = await Promise.all(views.map((view) => stdoutOf(cli('runs', ...view))));
  for (const each of [...said, running.said.stdout, running.said.stderr])
    expect(each).not.toMatch(/[^\P{Cc}\n]|\u202e|^fake|made-up/mu);
  expect(said[0]).toMatch(/^job +succeeded /m);
  expect(said[3]).toContain('"Authorization": "[hidden]"');
  await expectExit(cli('runs', 'show', 'job', '--step', 'cal'), 3, 'Did you mean "call"?');
});
