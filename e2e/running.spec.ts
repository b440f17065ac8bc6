import { code, expect, test } from './support/test.ts';

test('branches run side by side in a worker, and cards show how far they are', async ({
  app,
  api,
}) => {
  api.hold('left');
  api.hold('right');
  const data = [
    { $step: 'left', path: '$.body.path' },
    { $step: 'right', path: '$.body.path' },
  ];
  const source =
    'export default (both) => { console.log("joining", both.length); return both.join("+") }';
  await app.open({
    steps: [
      api.step('left'),
      api.step('right'),
      { id: 'join', component: '/code', input: { source, data } },
    ],
  });
  await app.run('Running');

  await expect.poll(() => api.requests.length).toBe(2);
  await expect(app.card('left')).toContainText('Running');
  api.release('left');
  await expect(app.card('left')).toContainText('HTTP 200');
  await expect(app.card('right')).toContainText('Running');
  api.release('right');
  await expect(app.status).toContainText('Succeeded');
  expect(app.page.workers().some((worker) => worker.url().includes('engine.worker'))).toBe(true);

  await app.card('join').click();
  expect(await app.shownJson()).toBe('left+right');
  await app.results.getByRole('tab', { name: 'Input' }).click();
  expect(await app.shownJson()).toEqual({ source, data: ['left', 'right'] });
  await app.results.getByRole('tab', { name: 'Log' }).click();
  await expect(app.results).toContainText('joining 2');
});

test('past runs are listed, and each keeps its own data', async ({ app }) => {
  await app.run('Succeeded');
  await app.card('overdue').click();
  await app.field('Value').fill('60');
  await app.field('Step id').fill('late');
  await app.run('Succeeded');
  await expect(app.card('late')).toContainText('2 rows');
  await expect(app.results).not.toContainText('The flow has changed');
  await app.page.reload();

  const runs = app.results.getByRole('list', { name: 'Past runs' }).getByRole('listitem');
  await expect(runs).toHaveCount(2);
  await runs.last().click();
  await expect(app.card('late')).toContainText('11 rows');
  await expect(app.results).toContainText('The flow has changed since this run.');
});

for (const [kind, body] of [
  ['loops for ever', 'for (;;);'],
  ['is stuck in a built-in', 'for (;;) Array(2 ** 32 - 1).indexOf(1);'],
]) {
  test(`while code ${kind}, the page and other runs go on, and Cancel ends it`, async ({ app }) => {
    await app.open({ name: 'Stuck', steps: [code('spin', body, { timeout: '1h' })] });
    await app.run('Running');
    await expect(app.card('spin')).toContainText('Running');

    await app.open({ steps: [code('fine', 'return 6 * 7')], output: { $step: 'fine' } });
    await app.run('Succeeded');
    expect(await app.shownJson()).toBe(42);

    await app.page.getByRole('link', { name: 'Stuck' }).click();
    await expect(app.status).toContainText('Running');
    await app.button('Cancel').click();
    await expect(app.status).toContainText('Cancelled');
    await expect(app.card('spin')).toContainText('Cancelled');
  });
}

for (const [kind, body, message] of [
  ['loops for ever', 'for (;;);', 'time limit of 10 s'],
  ['eats memory', 'const all = []; for (;;) all.push(new Uint8Array(1e7));', '256 MB of memory'],
  ['recurses without end', 'const down = () => 1 + down(); down();', /stack overflow|too deeply/],
  ['reaches for the network', 'return fetch("/")', "'fetch' is not defined"],
]) {
  test(`code that ${kind} fails alone`, async ({ app }) => {
    await app.open({ steps: [code('bad', body), code('good', 'return "done"')] });
    await app.run('Failed');
    await expect(app.results).toContainText(message);
    await expect(app.card('good')).toContainText('"done"');

    await app.card('bad').click();
    await app.field('Source').fill('export default () => "mended"');
    await app.run('Succeeded');
  });
}

test('Cancel ends a wait and a request, and nothing after them starts', async ({ app, api }) => {
  api.hold('slow');
  const wait = { id: 'pause', component: '/flow/wait', input: { duration: '1d' } };
  await app.open({ steps: [wait, api.step('slow'), api.step('never', { after: ['slow'] })] });
  await app.run();
  await expect.poll(() => api.count('slow')).toBe(1);
  await expect(app.card('pause')).toContainText('Waiting');

  await app.button('Cancel').click();
  await expect(app.status).toContainText('Cancelled');
  api.release('slow');
  await app.page.reload();
  await expect(app.status).toContainText('Cancelled');
  expect(api.requests.map(({ path }) => path)).toEqual(['slow']);
});
