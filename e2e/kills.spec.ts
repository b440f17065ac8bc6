import { approval, each, numbers, pathsOf, requestForItem, undoneBy } from './support/flows.ts';
import { openItem, startWith } from './support/results.ts';
import { code, expect, test } from './support/test.ts';

test.use({ serviceWorkers: 'allow' });

async function killAndReopen(browser, app) {
  await app.saved();
  const address = app.page.url();
  await browser.kill();
  return browser.open(address);
}

test('killed at item 60 of 100, items 1 to 59 do not repeat and can be inspected', async ({
  app,
  ann,
  api,
}) => {
  api.hold('post/60');
  await app.open({ steps: [each('send', numbers(100), [requestForItem(api, 'post')])] });
  await app.run();
  await expect.poll(() => api.count('post/60')).toBe(1);
  const reopened = await killAndReopen(ann, app);
  api.release('post/60');

  await expect(reopened.status).toContainText('Waiting for your decision');
  await expect(reopened.results).toContainText('send #60 › post');
  await expect(reopened.card('send')).toContainText('59 of 100');
  await reopened.card('send').click();
  for (const item of [1, 59]) {
    await openItem(reopened, item);
    expect(await reopened.shownJson()).toMatchObject({ body: { path: `post/${item}` } });
    await reopened.results.getByRole('link', { name: 'send' }).click();
  }

  await reopened.button('Mark as done').click();
  await expect(reopened.status).toContainText('Succeeded');
  expect(pathsOf(api)).toEqual(numbers(100).map((item) => `post/${item}`));
});

test('killed during an approval, it is still asked, and nothing before it repeats', async ({
  app,
  ann,
  api,
}) => {
  await app.open({
    steps: [
      api.step('quote', { method: 'POST' }),
      approval('ok', { details: { $step: 'quote', path: '$.body' } }, { after: ['quote'] }),
      api.step('order', { method: 'POST', after: ['ok'] }),
    ],
  });
  await app.run('Waiting for your approval');
  const reopened = await killAndReopen(ann, app);

  await expect(reopened.button('Needs you: 1')).toBeVisible();
  expect(await reopened.shownJson()).toEqual({ path: 'quote' });
  await reopened.button('Approve').click();
  await expect(reopened.status).toContainText('Succeeded');
  expect(pathsOf(api)).toEqual(['quote', 'order']);
});

test('killed during compensation, each step is undone once and in order', async ({
  app,
  ann,
  api,
}) => {
  const undoable = (id, after) =>
    api.step(id, { method: 'POST', after, ...undoneBy(api, `un${id}`) });
  api.hold('unbook');
  await app.open({
    steps: [
      undoable('hold', []),
      undoable('book', ['hold']),
      undoable('pay', ['book']),
      code('ship', 'throw new Error("Sold out")', { after: ['pay'] }),
    ],
  });
  await app.run('Running compensation');
  await expect.poll(() => api.count('unbook')).toBe(1);
  await expect(app.card('book')).toContainText('Undoing');
  const reopened = await killAndReopen(ann, app);
  api.release('unbook');

  await expect(reopened.results).toContainText('book (its compensation)');
  await reopened.button('Mark as done').click();
  await expect(reopened.status).toContainText('Failed at ship');
  await expect(reopened.results).toContainText('3 finished steps were undone');
  expect(pathsOf(api)).toEqual(['hold', 'book', 'pay', 'unpay', 'unbook', 'unhold']);
});

test('killed while paused, it stays paused until it is resumed', async ({ app, ann, api }) => {
  api.hold('first');
  await app.open({
    steps: [api.step('first', { method: 'POST' }), api.step('second', { after: ['first'] })],
  });
  await app.run();
  await expect.poll(() => api.count('first')).toBe(1);
  await app.button('Pause').click();
  await expect(app.status).toContainText('Waiting for 1 step to finish');
  api.release('first');
  await expect(app.card('first')).toContainText('HTTP 200');
  const reopened = await killAndReopen(ann, app);

  // A later run gets through, so the engine has had its turn with the paused one.
  await reopened.page.getByRole('link', { name: 'Overdue invoices' }).click();
  await expect(reopened.status).toHaveText('No runs yet');
  await reopened.run('Succeeded');
  await reopened.page.goBack();
  await expect(reopened.status).toContainText('Paused · Waiting to be resumed');
  expect(pathsOf(api)).toEqual(['first']);
  await reopened.button('Resume').click();
  await expect(reopened.status).toContainText('Succeeded');
  expect(pathsOf(api)).toEqual(['first', 'second']);
});

test('killed while delayed, a run keeps its time, and goes when that has come', async ({
  app,
  ann,
  api,
}) => {
  await app.open({ name: 'Soon', steps: [api.step('soon')] });
  await app.open({ name: 'Later', steps: [api.step('later')] });
  await startWith(app, { Delay: '1d' });
  await expect(app.status).toContainText('Waiting in the queue: delayed until');
  const words = await app.status.textContent();
  await app.page.getByRole('link', { name: 'Soon' }).click();
  api.hold('soon');
  await startWith(app, { Delay: '2s' });
  await expect(app.status).toContainText(/Waiting|Running/);
  const reopened = await killAndReopen(ann, app);
  api.release('soon');

  await expect(reopened.status).toContainText('Succeeded');
  await reopened.page.getByRole('link', { name: 'Later' }).click();
  await expect(reopened.status).toHaveText(words);
  expect(new Set(pathsOf(api))).toEqual(new Set(['soon']));
});
