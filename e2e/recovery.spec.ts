import { expect, test } from './support/test.ts';

test.use({ serviceWorkers: 'allow' });

/** `charge` has finished and `slow` is under way by the time this returns. */
async function startAndHold(app, api, slow = {}) {
  api.hold('slow');
  await app.open({
    steps: [
      api.step('charge', { method: 'POST' }),
      api.step('slow', { after: ['charge'], ...slow }),
      api.step('notify', { method: 'POST', after: ['slow'] }),
    ],
  });
  await app.saved();
  await app.run();
  await expect.poll(() => api.count('slow')).toBe(1);
}

const paths = (api) => api.requests.map(({ path }) => path);

test('after a reload the run goes on, and no finished step repeats', async ({ app, api }) => {
  await startAndHold(app, api);
  await app.page.reload();
  await expect.poll(() => api.count('slow')).toBe(2);
  api.release('slow');

  await expect(app.status).toContainText('Succeeded');
  expect(paths(api)).toEqual(['charge', 'slow', 'slow', 'notify']);
});

test('after the browser is killed the run goes on, under the same idempotency key', async ({
  app,
  ann,
  api,
  server,
}) => {
  await startAndHold(app, api, { method: 'POST', idempotent: true });
  await ann.kill();
  api.release('slow');

  // The bare address: the app finds its way back to the flow.
  const reopened = await ann.open(server.url);
  await expect(reopened.status).toContainText('Succeeded');
  expect(paths(api)).toEqual(['charge', 'slow', 'slow', 'notify']);
  const [charge, first, second] = api.requests.map(({ headers }) => headers['idempotency-key']);
  expect(charge).toBeUndefined();
  expect(first).toBeTruthy();
  expect(second).toBe(first);
});

for (const [choice, status, after] of [
  ['Do it again', 'Succeeded', ['slow', 'notify']],
  ['Mark as done', 'Succeeded', ['notify']],
  ['Fail it', 'Failed', []],
]) {
  test(`a POST cut off by a kill waits for a person, who can say "${choice}"`, async ({
    app,
    ann,
    api,
  }) => {
    await startAndHold(app, api, { method: 'POST' });
    const address = app.page.url();
    await ann.kill();
    api.release('slow');

    const reopened = await ann.open(address);
    await expect(reopened.status).toContainText('Waiting for your decision');
    expect(paths(api)).toEqual(['charge', 'slow']);
    await reopened.button(choice).click();
    await expect(reopened.status).toContainText(status);
    expect(paths(api)).toEqual(['charge', 'slow', ...after]);
  });
}

test('a wait keeps its deadline across a kill', async ({ app, ann }) => {
  await app.open({ steps: [{ id: 'pause', component: '/flow/wait', input: { duration: '1d' } }] });
  await app.run('Waiting');
  await app.card('pause').click();
  const deadline = await app.results.getByText(/^Until/).innerText();
  const address = app.page.url();
  await ann.kill();

  const reopened = await ann.open(address);
  await expect(reopened.status).toContainText('Waiting');
  await reopened.card('pause').click();
  await expect(reopened.results.getByText(/^Until/)).toHaveText(deadline);
});

test('of two tabs one executes and both show it, and the other takes over', async ({
  app,
  ann,
  api,
}) => {
  await expect(app.card('invoices')).toBeVisible();
  await expect
    .poll(() => app.page.evaluate(async () => (await navigator.locks.query()).held.length))
    .toBe(1);
  const second = await ann.open(app.page.url());

  // Started from the tab that does not lead.
  await startAndHold(second, api);
  await app.page.goto(second.page.url());
  for (const tab of [app, second]) {
    await expect(tab.card('charge')).toContainText('HTTP 200');
    await expect(tab.card('slow')).toContainText('Running');
  }
  expect(paths(api)).toEqual(['charge', 'slow']);

  await app.page.close();
  await expect.poll(() => api.count('slow')).toBe(2);
  api.release('slow');
  await expect(second.status).toContainText('Succeeded');
  expect(paths(api)).toEqual(['charge', 'slow', 'slow', 'notify']);
});

test('an edit shown as saved is in the other tab, and survives a kill', async ({
  app,
  ann,
  server,
}) => {
  const second = await ann.open(server.url);
  await app.card('overdue').click();
  await app.field('Value').fill('55');
  await app.saved();
  await expect(second.card('overdue')).toContainText('> 55');
  await expect(app.page.getByRole('navigation').getByRole('link')).toHaveCount(1);
  await ann.kill();

  await expect((await ann.open(server.url)).card('overdue')).toContainText('> 55');
});

test('a save that fails is shown, and retried until it succeeds', async ({ app }) => {
  await app.card('overdue').click();
  await app.page.evaluate(() => {
    const { add } = IDBObjectStore.prototype;
    window.isFull = true;
    IDBObjectStore.prototype.add = function (...record) {
      if (window.isFull) throw new DOMException('', 'QuotaExceededError');
      return add.apply(this, record);
    };
  });
  await app.field('Value').fill('55');
  await expect(app.page.getByText(/Not saved.*storage for Millrace is full/)).toBeVisible();

  await app.page.evaluate(() => (window.isFull = false));
  await app.saved();
  await app.page.reload();
  await expect(app.card('overdue')).toContainText('> 55');
});
