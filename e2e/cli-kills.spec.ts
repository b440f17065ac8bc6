import {
  expectExit,
  flowStep,
  inline,
  kill,
  killAt,
  outputOf,
  paths,
  posting,
  test,
  untilCalled,
  untilSaid,
  upTo,
} from './support/terminal.ts';
import { code, expect } from './support/test.ts';

const numbers = (api) => paths(api).map(Number);

test.describe('killed at item 60 of 100', () => {
  test('the first 59 can be shown and never repeat, and the POST in flight is in doubt', async ({
    flow,
    api,
    cli,
  }) => {
    const run = await flow([posting(api, upTo(100))], { $expr: 'steps.send.length' });
    await killAt(api, '60', run);

    const show = (step) => outputOf(cli('runs', 'show', 'job', '--step', step, '--json'));
    const { items } = await show('send');
    expect(items.map(({ status }) => status)).toEqual([
      ...Array(59).fill('succeeded'),
      'unfinished',
    ]);
    expect(await show('send#1')).toMatchObject({ input: 1, steps: [{ step: 'post' }] });
    expect((await show('send#59/post')).result.body).toEqual({ path: '59' });
    const { stdout } = await cli('runs', 'show', 'job').result;
    expect(stdout).toMatch(/running, no process[^]*59 of 100 items succeeded/);

    await expectExit(run(), 1, 'Step "send #60 › post" was cut off');
    expect(await outputOf(run('--in-doubt', 'done'))).toBe(100);
    expect(numbers(api)).toEqual(upTo(100));
  });

  test('an idempotent POST is sent again with the same key', async ({ flow, api }) => {
    const run = await flow([posting(api, upTo(100), { step: { idempotent: true } })]);
    await killAt(api, '60', run);
    await outputOf(run());
    expect(numbers(api)).toEqual([...upTo(60), ...upTo(100, 60)]);
    const keys = api.requests.map(({ headers }) => headers['idempotency-key']);
    expect(keys[60]).toBe(keys[59]);
    expect(new Set(keys).size).toBe(100);
  });
});

test('two items in doubt are settled one by one', async ({ flow, api, cli }) => {
  const run = await flow([posting(api, [1, 2], { concurrency: 2 })]);
  api.hold('1');
  api.hold('2');
  const running = run();
  await expect.poll(() => api.requests.length).toBe(2);
  await kill(running);
  api.release('2');
  api.release('1');
  await expectExit(run(), 1, "millrace runs settle job done --step 'send#2/post'");
  const settle = (...words) => cli('runs', 'settle', 'job', ...words);
  await expectExit(settle('done'), 2, '2 steps fit. Choose one:');
  expect((await settle('done', '--step', 'send#1/post').result).code).toBe(0);
  expect((await settle('retry').result).stdout).toBe('Step "send #2 › post" will run again.\n');
  await outputOf(cli('runs', 'resume', 'job'));
  expect([api.count('1'), api.count('2')]).toEqual([1, 2]);
});

for (const wait of [true, false]) {
  test(`a child run that is ${wait ? '' : 'not '}waited for goes on with its parent`, async ({
    flow,
    api,
  }) => {
    const child = inline(
      api.step('first', { method: 'POST' }),
      api.step('last', { after: ['first'] }),
    );
    const run = await flow([flowStep('child', 'start', { flow: child, wait })]);
    await killAt(api, 'first', run);
    await expectExit(run(), 1, 'Step "first" of the child run');
    await outputOf(run('--in-doubt', 'done'));
    expect(paths(api)).toEqual(['first', 'last']);
  });
}

test('compensation goes on where it was killed, in order', async ({ flow, api }) => {
  const undone = (id, after) => {
    const { component, input } = api.step(`undo-${id}`, { method: 'DELETE' });
    return api.step(id, { method: 'POST', after, compensate: { component, input } });
  };
  const breaks = code('check', 'throw new Error("No")', { after: ['c'] });
  const run = await flow([undone('a', []), undone('b', ['a']), undone('c', ['b']), breaks]);
  await killAt(api, 'undo-b', run);
  await expectExit(run(), 1, 'Step "check" failed: No');
  expect(paths(api)).toEqual(['a', 'b', 'c', 'undo-c', 'undo-b', 'undo-b', 'undo-a']);
});

test('an approval outlives a kill, and can be given while nothing runs', async ({
  flow,
  api,
  cli,
}) => {
  const ask = flowStep('ask', 'approval', { message: 'Pay?' }, { after: ['order'] });
  const steps = [
    api.step('order', { method: 'POST' }),
    ask,
    api.step('pay', { method: 'POST', after: ['ask'] }),
  ];
  const run = await flow(steps, { $step: 'ask', path: 'by' });
  for (let times = 0; times < 2; times++) {
    const running = run();
    await untilSaid(running, 'millrace runs approve job --step ask');
    await kill(running);
  }
  const { stderr } = await cli('runs', 'approve', 'job', '--by', 'Ann').result;
  expect(stderr).toContain('No process has the run.');
  expect(paths(api)).toEqual(['order']);
  expect(await outputOf(run())).toBe('Ann');
  expect(paths(api)).toEqual(['order', 'pay']);
});

test('a delay and a wait keep their times across a kill', async ({ flow, api }) => {
  const nap = flowStep('nap', 'wait', { duration: '1d' });
  const run = await flow([nap, api.step('late', { after: ['nap'] })]);
  async function timeSaid(...flags) {
    const running = run(...flags);
    await untilSaid(running, ' until ');
    await kill(running);
    return /until (\S+Z)/.exec(running.said.stderr)[1];
  }
  for (const flags of [[], ['--id', 'delayed', '--delay', '1h']])
    expect(await timeSaid(...flags)).toBe(await timeSaid(...flags));
  expect(api.requests).toEqual([]);
});

test('a status check is polled on after a kill, and the work is not sent again', async ({
  flow,
  api,
}) => {
  const { component, input } = api.step('state');
  const done = [{ field: 'body.ready', operator: 'eq', value: true }];
  const job = api.step('job', { method: 'POST', status: { component, input, every: 20, done } });
  const run = await flow([job], { $step: 'job', path: 'body' });
  const running = run();
  await expect.poll(() => api.count('state')).toBeGreaterThan(2);
  await kill(running);
  api.replies.set('state', () => ({ body: { ready: true } }));
  expect(await outputOf(run())).toEqual({ ready: true });
  expect(api.count('job')).toBe(1);
});

test.describe('paging by a counter that is nested in a POST body', () => {
  const pages = (api) => api.requests.map(({ body }) => JSON.parse(body).query.paging.page);

  function paging(api, flow, reply) {
    api.replies.set('search', ({ body }) => reply(JSON.parse(body).query.paging.page));
    const body = { query: { paging: { page: { $input: 'page' } } } };
    const input = { method: 'POST', url: `${api.url}/search`, body };
    const steps = [{ id: 'fetch', component: '/http/request', input }];
    const output = { $expr: '({ ...steps.fetch.body, page: input.page + 1 })' };
    const until = [{ field: 'more', operator: 'eq', value: false }];
    const loop = { flow: { $literal: { steps, output } }, input: { page: 1 }, until, keep: 'all' };
    return flow([flowStep('pages', 'repeat', loop)], {
      $expr: 'steps.pages.flatMap((page) => page.rows)',
    });
  }

  test('asks for pages 1, 2 and 3, once each', async ({ flow, api }) => {
    const run = await paging(api, flow, (page) => ({
      body: { rows: [page * 10], more: page < 3 },
    }));
    expect(await outputOf(run())).toEqual([10, 20, 30]);
    expect(pages(api)).toEqual([1, 2, 3]);
  });

  test('ends at an error, and a retry goes on from that page', async ({ flow, api, cli }) => {
    let status = 500;
    const run = await paging(api, flow, (page) => ({
      status: page === 2 ? status : 200,
      body: { rows: [page], more: page < 3 },
    }));
    await expectExit(run(), 1, 'Step "pages" failed: Item 2 failed.');
    expect(pages(api)).toEqual([1, 2]);
    status = 200;
    expect(await outputOf(cli('runs', 'retry', 'job'))).toEqual([1, 2, 3]);
    expect(pages(api)).toEqual([1, 2, 2, 3]);
  });
});

test('two processes that start one id at once repeat no POST', async ({ flow, api }) => {
  const run = await flow([posting(api, upTo(30))], 'done');
  await Promise.all([run().result, run().result]);
  expect(await outputOf(run('--in-doubt', 'done'))).toBe('done');
  expect(numbers(api)).toEqual(upTo(30));
});

test('a waiting run is handed over to a second process', async ({ flow, api }) => {
  const ask = flowStep('ask', 'event', { name: 'go' }, { after: ['send'] });
  const run = await flow([posting(api, upTo(20)), ask]);
  const first = run();
  await untilSaid(first, 'waits for the event');
  const second = run();
  await expectExit(first, 1, 'Run job was taken over by another process');
  await untilSaid(second, 'waits for the event');
  expect(numbers(api)).toEqual(upTo(20));
});

test.describe('a signal', () => {
  async function interrupted(flow, api, signal) {
    const run = await flow([posting(api, [1, 2, 3])]);
    api.hold('2');
    const running = run();
    await untilCalled(api, '2');
    running.child.kill(signal);
    await untilSaid(running, 'Steps at work have 5 s to finish.');
    return { run, running };
  }

  test('lets the step at work finish, so that nothing is in doubt', async ({ flow, api }) => {
    const { run, running } = await interrupted(flow, api, 'SIGTERM');
    api.release('2');
    await expectExit(running, 1, 'Interrupted.');
    expect(numbers(api)).toEqual([1, 2]);
    await outputOf(run());
    expect(numbers(api)).toEqual([1, 2, 3]);
  });

  test('that comes twice ends the process without that', async ({ flow, api }) => {
    const { run, running } = await interrupted(flow, api, 'SIGINT');
    const signalAgain = () => (running.child.kill('SIGINT'), running.said.stderr);
    await expect.poll(signalAgain, { intervals: [50] }).toContain('Interrupted again');
    await expectExit(running, 1, 'repeat the command with --id job');
    await expectExit(run(), 1, 'was cut off');
  });
});
