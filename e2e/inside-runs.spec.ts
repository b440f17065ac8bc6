import { codeOnInput, each, flowStep, inline, numbers, undoneBy } from './support/flows.ts';
import { audit, openItem, rowsOf, tab } from './support/results.ts';
import { code, expect, test } from './support/test.ts';

test('a loop lists its items, and a failed one opens down to the step that failed', async ({
  app,
}) => {
  const check = {
    ...codeOnInput(
      'check',
      'console.log("at", data); if (data < 0) throw new Error("Below 0"); return data',
    ),
    retry: { maxRetries: 1, delay: 0 },
  };
  const lines = each('lines', { $expr: 'input' }, [
    flowStep('call', 'vet', { flow: inline([check]), input: { $expr: 'input' } }),
  ]);
  const orders = numbers(60).map((n) => [n, n === 40 || n === 55 ? -n : n]);
  await app.open({
    steps: [each('orders', orders, [lines], { onItemError: 'collect', concurrency: 4 })],
  });
  await app.run('Succeeded');
  await expect(app.card('orders')).toContainText('60 of 60, 2 failed');

  await expect(app.results).toContainText('orders went on past 2 failed items.');
  await app.button('See which').click();
  await expect(rowsOf(app, 'Items')).toHaveText([/#40.*Below 0/, /#55.*Below 0/]);
  await audit(app);
  await rowsOf(app, 'Items').first().click();
  await app.button('Next item').click();
  await rowsOf(app, 'Items').filter({ hasText: '#2' }).click();
  await rowsOf(app, 'Steps').filter({ hasText: 'check' }).click();

  const crumbs = app.results.getByRole('navigation').getByRole('link');
  await expect(crumbs).toHaveText(['orders', 'Item 55', 'lines', 'Item 2', 'vet']);
  await expect(app.results).toContainText('2 attempts');
  await tab(app, 'Log').click();
  await expect(app.results.locator('pre')).toContainText(/at -55.*Attempt 2 failed: Below 0/s);
  await audit(app);
  await rowsOf(app, 'Steps').filter({ hasText: 'Input' }).click();
  expect(await app.shownJson()).toBe(-55);

  await crumbs.first().click();
  await app.results.getByLabel('Only failed items').uncheck();
  await openItem(app, 7);
  expect(await app.shownJson()).toEqual([7, 7]);
});

test('7,000 items go through a Code step while the list is used', async ({ app }) => {
  test.slow();
  await app.open({
    steps: [
      code('list', 'return Array.from({ length: 7000 }, (_, at) => at + 1)'),
      each('double', { $step: 'list' }, [codeOnInput('twice', 'return data * 2')], {
        concurrency: 4,
      }),
    ],
    output: { $expr: 'steps.double.reduce((sum, each) => sum + each)' },
  });
  await app.card('double').click();
  await app.run();

  // All of this must be through before the loop is, or there would be nothing left to pause.
  await app.results.getByRole('listbox', { name: 'Items' }).press('End');
  await expect(rowsOf(app, 'Items').last()).toContainText(/#7000.*Not started/);
  expect(await rowsOf(app, 'Items').count()).toBeLessThan(40);
  await app.button('Pause').click();
  await expect(app.status).toContainText('Waiting to be resumed');
  await expect(app.card('double')).not.toContainText('7,000 of');
  await app.button('Resume').click();

  await expect(app.status).toContainText('Succeeded', { timeout: 300_000 });
  await expect(app.card('double')).toContainText('7,000 of 7,000');
  await expect(rowsOf(app, 'Items').last()).toContainText('14000');
  await app.results.getByLabel('Show').selectOption('Flow output');
  expect(await app.shownJson()).toBe(7000 * 7001);
});

test('cards say what a switch chose, and that a step polls or pauses before a retry', async ({
  app,
  api,
}) => {
  const cases = [{ name: 'large', operator: 'gt', value: 10 }];
  const done = [{ field: 'body.path', operator: 'eq', value: 'never' }];
  const { component, input } = api.step('poll');
  await app.open({
    steps: [
      flowStep('switch', 'size', { value: 11, cases }),
      api.step('job', { method: 'POST', status: { component, input, done, every: '1h' } }),
      code('flaky', 'throw new Error("Busy")', { retry: { delay: '1h' } }),
    ],
  });
  await app.run('Waiting');
  await expect(app.card('size')).toContainText('Chose large');
  await expect(app.card('job')).toContainText('Waiting for its status');
  await expect(app.card('flaky')).toContainText(/Pause before try 2, .* left/);
  await app.card('job').click();
  await expect(app.results).toContainText('Its status check is polled');
});

test('what was undone, and what could not be, is plain to see', async ({ app, api }) => {
  const { component, input } = code('', 'throw new Error("No refund")');
  const charge = api.step('charge', { method: 'POST', compensate: { component, input } });
  await app.open({
    steps: [
      api.step('book', { method: 'POST', ...undoneBy(api, 'unbook') }),
      each('pay', [1], [charge], {}, { after: ['book'] }),
      code('ship', 'throw new Error("Sold out")', { after: ['pay'] }),
    ],
  });
  await app.run('Failed at ship');
  await expect(app.card('book')).toContainText('Undone');
  await expect(app.card('pay')).toContainText('Not undone: No refund');
  await expect(app.results).toContainText('pay #1 › charge could not be undone');
  await audit(app);

  await app.button('See why').click();
  await expect(app.results).toContainText('It could not be undone. No refund');
  await app.results.getByLabel('Part of the step').selectOption('Its own work');
  expect(await app.shownJson()).toMatchObject({ body: { path: 'charge' } });
});

test('a child run lights up the cards of its own flow, and links to its parent and back', async ({
  app,
}) => {
  await app.open({ name: 'Errand', steps: [code('fetch', 'return 42')] });
  await app.open({
    name: 'Boss',
    steps: [flowStep('start', 'send', { flow: 'Errand', wait: false })],
  });
  await app.run('Succeeded');
  await app.card('send').click();
  await app.results.getByRole('link', { name: 'Errand' }).click();

  await expect(app.flowName).toHaveValue('Errand');
  await expect(app.card('fetch')).toContainText('42,');
  await expect(app.results).toContainText('This is a child run of Boss, started by send.');
  await expect(app.results).not.toContainText('has changed');
  await app.results.getByRole('link', { name: 'Boss' }).click();
  await expect(app.flowName).toHaveValue('Boss');
  await expect(app.status).toContainText('Succeeded');
});
