import { approval, each, flowStep, inline, numbers, pathsOf } from './support/flows.ts';
import { audit, pastRuns, rowsOf, sheet } from './support/results.ts';
import { code, expect, test } from './support/test.ts';

const nameOf = (app) =>
  app.page.evaluate(() => JSON.parse(localStorage.getItem('millrace.person')).state.name);

test('an approval shows its details, is in sight whatever is selected, and records who decided', async ({
  app,
  api,
}) => {
  const message = 'Send <b>2</b> reminders?';
  await app.open({
    steps: [
      code('due', 'return [{ customer: "Alder" }, { customer: "Birch" }]'),
      approval('ok', { message, details: { $step: 'due' }, timeout: '2h' }),
      api.step('send', { method: 'POST', after: ['ok'] }),
    ],
    output: { $step: 'ok' },
  });
  await app.run('Waiting for your approval');
  await expect(app.results.getByText(message)).toBeVisible();
  await expect(app.results.getByRole('cell')).toHaveText(['Alder', 'Birch']);
  await expect(app.results).toContainText('2 h left');
  await audit(app);

  await app.results.getByLabel('Comment').fill('Checked');
  await app.card('due').click();
  await expect(app.results).toContainText(message);
  await app.button('Approve').click();
  await expect(app.status).toContainText('Succeeded');
  const by = await nameOf(app);
  await app.card('ok').click();
  await expect(app.results).toContainText(`Approved by ${by}: Checked`);
  expect(await app.shownJson()).toEqual({
    approved: true,
    by,
    comment: 'Checked',
    timedOut: false,
  });

  await app.run('Waiting');
  await app.button('Reject').click();
  await expect(app.card('ok')).toContainText(`Rejected by ${by}`);
  await expect(app.card('send')).toContainText('Skipped');
  expect(pathsOf(api)).toEqual(['send']);
});

test('a form says at each field what is wrong, and is submitted or declined', async ({
  newBrowser,
  server,
}) => {
  const app = await newBrowser({ colorScheme: 'dark' }).open(server.url);
  const fields = [
    { name: 'amount', label: 'Amount', type: 'number', required: true },
    { name: 'way', label: 'Way', type: 'choice', options: ['Bank', 'Card'], required: true },
    { name: 'due', label: 'Due', type: 'date' },
    { name: 'urgent', label: 'Urgent', type: 'boolean' },
    { name: 'note', label: 'Note' },
  ];
  await app.open({
    steps: [flowStep('form', 'ask', { message: 'How much?', fields })],
    output: { $step: 'ask' },
  });
  const field = (label) => app.results.getByLabel(label, { exact: true });
  await app.run('Waiting for your answer');
  await field('Amount').fill('ten');
  await app.button('Submit').click();
  await expect(field('Amount')).toHaveAccessibleDescription(/Type a number/);
  await expect(field('Amount')).toBeFocused();
  await expect(field('Way')).toHaveAccessibleDescription('Choose one.');
  await audit(app);

  await field('Amount').fill('10.5');
  await field('Way').selectOption('Card');
  await field('Due').fill('2030-01-31');
  await field('Urgent').check();
  await app.button('Submit').click();
  await expect(app.status).toContainText('Succeeded');
  expect(await app.shownJson()).toEqual({
    amount: 10.5,
    way: 'Card',
    due: '2030-01-31',
    urgent: true,
    note: null,
  });

  await app.run('Waiting');
  await app.button('Decline').click();
  await expect(app.card('ask')).toContainText(`Declined by ${await nameOf(app)}`);
});

test('a hundred approvals are answered one by one, and the rest at once', async ({ app }) => {
  const ask = approval('ok', { message: { $template: 'Pay {{ input }}?' }, onReject: 'continue' });
  await app.open({
    steps: [each('pay', numbers(100), [ask], { concurrency: 100 })],
    output: { $expr: 'steps.pay.flatMap((each, at) => each.approved ? [] : at + 1)' },
  });
  await app.run('Waiting');
  await expect(app.button('Needs you: 100')).toBeVisible();
  await rowsOf(app, 'Questions').filter({ hasText: 'Pay 3?' }).click();
  await expect(app.results.getByRole('form')).toContainText('pay #3 › ok');
  await audit(app);
  await app.button('Reject').dblclick();
  await expect(app.results.getByRole('form')).toContainText('of 99');

  await app.button('Answer all…').click();
  await app.button('Approve all 99').click();
  await expect(app.status).toContainText('Succeeded');
  expect(await app.shownJson()).toEqual([3]);
});

test('an older run and a child run that need a person are found from another flow', async ({
  app,
}) => {
  await app.open({ name: 'Asks', steps: [approval('ok', { message: 'First?' })] });
  await app.run('Waiting');
  await app.run('Waiting');
  await app.button('Approve').click();
  await expect(app.status).toContainText('Succeeded');
  await expect(pastRuns(app).last().getByRole('img')).toHaveAccessibleName('Needs you');

  const flow = inline([approval('ok', { message: 'Second?' })], { name: 'Errand' });
  await app.open({ name: 'Boss', steps: [flowStep('start', 'errand', { flow })] });
  await app.run('Waiting for a child run');
  await expect(app.results).toContainText('The child run Errand needs you');
  await expect(app.page).toHaveTitle('(2) Boss · Millrace');

  for (const [link, count, flowName, message] of [
    ['Asks', 2, 'Asks', 'First?'],
    ['Errand', 1, 'Boss', 'Second?'],
  ]) {
    await app.button(`Needs you: ${count}`).click();
    await sheet(app).getByRole('link', { name: link }).click();
    await expect(app.flowName).toHaveValue(flowName);
    await expect(app.results).toContainText(message);
    await app.button('Approve').click();
    await expect(app.status).toContainText('Succeeded');
  }
  await expect(app.page).toHaveTitle('Boss · Millrace');
  await app.results.getByRole('link', { name: 'Boss' }).click();
  await expect(app.card('errand').getByRole('img')).toHaveAccessibleName('Succeeded');
});

test('a step says which event it waits for, and one that was published before its wait counts', async ({
  app,
}) => {
  await app.open({
    steps: [
      flowStep('event', 'paid', { name: 'invoice.paid', key: 7 }),
      flowStep('event', 'shipped', { name: 'order.shipped' }, { after: ['paid'] }),
    ],
    output: [{ $step: 'paid' }, { $step: 'shipped' }],
  });
  await app.run('Waiting for an event');
  await expect(app.card('paid')).toContainText('Waiting for invoice.paid');

  await app.button('Publish an event').click();
  await sheet(app).getByLabel('Event name').fill('order.shipped');
  await sheet(app).getByLabel('Payload').fill('early');
  await app.button('Send event').click();
  await expect(app.page.getByText('"order.shipped" is published')).toBeVisible();

  await rowsOf(app, 'Steps under way').click();
  await expect(app.results).toContainText('the event invoice.paid with the key 7');
  await app.results.getByLabel('Payload').fill('{ "amount": 5 }');
  await app.button('Send event').click();
  await expect(app.status).toContainText('Succeeded');
  await app.results.getByLabel('Show').selectOption('Flow output');
  expect(await app.shownJson()).toEqual([{ amount: 5 }, 'early']);
});
