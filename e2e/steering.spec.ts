import { approval, each, flowStep, pathsOf, requestForItem } from './support/flows.ts';
import { audit, pastRuns, sheet, startWith } from './support/results.ts';
import { code, expect, test } from './support/test.ts';

test('a failed step is mended and retried, and a step is started from after a warning', async ({
  app,
  api,
}) => {
  await app.open({
    steps: [
      api.step('charge', { method: 'POST' }),
      code('label', 'throw new Error("Typo")', { after: ['charge'] }),
      api.step('ship', { method: 'POST', after: ['label'] }),
    ],
  });
  await app.run('Failed');
  await app.card('charge').click();
  await app.field('Step id').fill('pay');
  await app.button('Go to it').click();
  await app.field('Source').fill('export default () => "mended"');
  await app.button('Retry from the failed step').click();
  await expect(sheet(app).getByRole('definition')).toHaveText(['pay', 'label, ship']);
  await app.button('Start').click();
  await expect(app.status).toContainText('Succeeded');
  await expect(app.card('pay')).toContainText('Kept, HTTP 200');
  await expect(app.results).not.toContainText('The flow has changed');
  expect(pathsOf(api)).toEqual(['charge', 'ship']);

  await app.button('Start from this step').click();
  await expect(sheet(app)).toContainText('This repeats the outside effects of ship.');
  await audit(app);
  await app.button('Repeat and start').click();
  await expect(app.results).toContainText('anew from label');
  await expect(app.status).toContainText('Succeeded');
  expect(pathsOf(api)).toEqual(['charge', 'ship', 'ship']);

  for (const count of [1, 2]) {
    await app.results.getByRole('list', { name: 'About this run' }).getByRole('link').click();
    await expect(pastRuns(app).nth(count).getByRole('radio')).toBeChecked();
  }
  await expect(app.status).toContainText('Failed');
});

test('only the items that a loop went on past are sent again', async ({ app, api }) => {
  api.replies.set('send/2', () => ({ status: 503 }));
  const rows = each('rows', [1, 2, 3], [requestForItem(api, 'send')], { onItemError: 'collect' });
  await app.open({ steps: [rows] });
  await app.run('Succeeded');
  api.replies.clear();
  await app.button('Retry the failed items').click();
  await expect(sheet(app)).toContainText('In rows, what had finished and still stands is kept.');
  await app.button('Start').click();
  await expect(pastRuns(app)).toHaveCount(2);
  await expect(app.card('rows')).not.toContainText('failed');
  await expect(app.status).toContainText('Succeeded');
  await expect(app.button('Retry the failed items')).toHaveCount(0);
  expect(pathsOf(api)).toEqual(['send/1', 'send/2', 'send/3', 'send/2']);
});

test('a retry takes corrected values, except input that a kept step has used', async ({
  app,
  api,
}) => {
  const post = (id, url, more) => ({
    id,
    component: '/http/request',
    input: { method: 'POST', url: { $template: `${api.url}/${url}` } },
    ...more,
  });
  api.replies.set('wrong/1', () => ({ status: 404 }));
  await app.open({
    steps: [
      post('book', '{{ input.guest }}'),
      post('pay', '{{ variables.bank }}/{{ input.sum }}', { after: ['book'] }),
    ],
  });
  const give = async (values) => {
    for (const [name, text] of Object.entries(values)) await app.field(name).fill(text);
  };
  await give({ guest: 'ann', sum: '1', bank: 'wrong' });
  await app.run('Failed');
  await expect(app.card('pay')).toContainText('HTTP 404');
  await give({ guest: 'ben', sum: '2', bank: 'right' });
  await app.button('Retry from the failed step').click();
  const plan = sheet(app).getByRole('definition');
  await expect(plan).toHaveText(['book', 'pay', /sum 2.*bank right.*was wrong/, 'guest']);
  await expect(sheet(app)).toContainText('not used: guest. What is kept of book');
  await sheet(app).getByRole('checkbox').uncheck();
  await expect(plan).toHaveText(['book', 'pay', 'guest, sum, bank']);
  await sheet(app).getByRole('checkbox').check();
  await app.button('Start').click();
  await expect(app.status).toContainText('Succeeded');
  expect(pathsOf(api)).toEqual(['ann', 'wrong/1', 'right/2']);
});

test('a cancelled run goes on, with a warning for the request that was under way', async ({
  app,
  api,
}) => {
  api.hold('slow');
  await app.open({
    steps: [api.step('read'), api.step('slow', { method: 'POST', after: ['read'] })],
  });
  await app.run();
  await expect.poll(() => api.count('slow')).toBe(1);
  await app.button('Cancel').click();
  await app.button('Retry from the failed step').click();
  await expect(sheet(app)).toContainText('outside effects of slow');
  api.release('slow');
  await app.button('Repeat and start').click();
  await expect(app.status).toContainText('Succeeded');
  expect(pathsOf(api)).toEqual(['read', 'slow', 'slow']);
});

test('a known key shows its run, and a timeout fails a run', async ({ app, api }) => {
  await app.open({
    steps: [api.step('once', { method: 'POST' }), approval('ok', {}, { after: ['once'] })],
  });
  await startWith(app, { 'Idempotency key': 'march' });
  await app.button('Approve').click();
  await expect(app.status).toContainText('Succeeded');

  await app.button('Start options').click();
  await sheet(app).getByLabel('Timeout').fill('soon');
  await expect(sheet(app)).toContainText('The timeout must be a duration');
  await audit(app);
  await app.run();
  await expect(app.page.getByText('Mend the start options first.')).toBeVisible();

  await startWith(app, { Timeout: '1s' });
  await expect(app.status).toContainText('Failed as its time ran out');
  const requests = api.count('once');
  await startWith(app, { 'Idempotency key': 'march' });
  await expect(app.page.getByText('The key "march" has been used')).toBeVisible();
  await expect(app.status).toContainText('Succeeded');
  await expect(pastRuns(app)).toHaveCount(2);
  expect(api.count('once')).toBe(requests);
});

test('a run says which variant it took and why, and a refused start leaves nothing hanging', async ({
  app,
}) => {
  await app.open({
    inputSchema: { type: 'object', properties: { total: { type: 'number', minimum: 0 } } },
    variants: [
      { name: 'large', conditions: [{ field: 'total', operator: 'gt', value: 100 }] },
      { name: 'small', conditions: [{ field: 'total', operator: 'lt', value: 10 }] },
    ],
    steps: [code('review', 'return 1', { variants: ['large'] })],
  });
  for (const [total, reason] of [
    ['-1', 'must be at least 0'],
    ['50', 'No variant fits'],
  ]) {
    await app.card('Flow input').click();
    await app.field('total').fill(total);
    await app.run();
    await expect(app.page.locator('.notice')).toContainText(reason);
    await expect(app.status).toHaveText('No runs yet');
  }

  await app.card('Flow input').click();
  await app.field('total').fill('500');
  await app.run('Succeeded');
  await expect(app.page.getByRole('alert')).toHaveCount(0);
  await expect(app.results).toContainText(
    'Variant large. It fits because total is greater than 100.',
  );

  await app.button('Start options').click();
  await sheet(app).getByLabel('Variant').selectOption('small');
  await app.button('Start').click();
  await expect(app.results).toContainText('Variant small. It was asked for.');
  await expect(app.card('review')).toContainText('Skipped');
});

test("a run says that it queues for its flow's limit, and one with a free place never does", async ({
  app,
}) => {
  await app.open({ concurrency: 1, steps: [flowStep('wait', 'nap', { duration: '1d' })] });
  await app.page.evaluate(() => {
    new MutationObserver(() => {
      window.sawQueue ||= /in the queue|"Queued"/.test(document.body.innerHTML);
    }).observe(document.body, {
      subtree: true,
      childList: true,
      characterData: true,
      attributes: true,
    });
  });
  await app.run('Waiting');
  await expect(app.card('nap')).toContainText('Waiting');
  expect(await app.page.evaluate(() => window.sawQueue)).toBe(false);

  await app.run('Waiting in the queue: this flow allows 1 run at a time');
  await pastRuns(app).last().click();
  await expect(app.card('nap')).toContainText('Waiting');
  await app.button('Cancel').click();
  await expect(pastRuns(app).first().getByRole('img')).toHaveAccessibleName('Waiting');
});

test("runs over the device's limit queue by priority, and go when it is raised", async ({
  app,
  api,
}) => {
  const setLimit = async (text) => {
    await app.button('Start options').click();
    await sheet(app).getByLabel('Runs at once on this device').fill(text);
    await app.page.keyboard.press('Escape');
  };
  await setLimit('1');
  for (const [name, priority] of [
    ['first', '0'],
    ['low', '0'],
    ['high', '5'],
  ]) {
    api.hold(name);
    await app.open({ name, steps: [api.step(name)] });
    await startWith(app, { Priority: priority });
    await expect(app.status).toContainText(name === 'first' ? 'Running' : 'device is at its limit');
  }
  api.release('first');
  await expect.poll(() => pathsOf(api)).toEqual(['first', 'high']);
  await setLimit('2');
  await expect.poll(() => pathsOf(api)).toEqual(['first', 'high', 'low']);
});
