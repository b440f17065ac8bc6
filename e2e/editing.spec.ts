import { fileOf } from './support/app.ts';
import { code, expect, test } from './support/test.ts';

test('a dropped table is what the next step gets, and the cards stay in sight', async ({ app }) => {
  await app.newFlow();
  await app.drop('sales.csv', 'city,n\nOslo,2');
  await expect(app.card('Flow input')).toContainText('sales.csv');
  await app.addStep('split in batches');
  await expect(app.wire('read', 'each')).toBeAttached();
  await expect(app.wire('each', 'output')).toBeAttached();
  await expect(app.card('Flow output')).toBeInViewport({ ratio: 0.99 });
  await app.page.setViewportSize({ width: 1024, height: 700 });
  await expect(app.card('Flow output')).toBeInViewport({ ratio: 0.99 });

  await app.drop('cities.csv', 'city,country\nOslo,NO');
  await app.button('Keep both').click();
  await expect(app.card('Flow input')).toContainText('sales.csv, cities.csv');
});

test('a flow is built from nothing with the palette and forms', async ({ app }) => {
  const { page } = app;
  await app.newFlow();
  await app.addStep('Read table');
  await app
    .field('Choose a file')
    .setInputFiles(fileOf('sales.csv', 'city,n\nOslo,2\nRome,9\nOslo,5\nBern,1'));

  await app.addStep('Filter');
  await expect(app.card('filter')).toContainText('Column in row 1 is not filled in');
  await app.button('Pick from the table').click();
  await page.getByRole('menuitem', { name: 'n', exact: true }).click();
  await app.field('Operator').selectOption('is at least');
  await app.field('Value').pressSequentially('1.5');
  await expect(app.card('filter')).toContainText('n ≥ 1.5');

  await app.addStep('Group');
  await app.button('Add to Group by').click();
  await app.field('Column').first().fill('city');
  await app.field('Calculate').selectOption('sum');
  await app.field('Column').last().fill('n');
  await app.field('Name').fill('total');

  await app.addStep('Table to list');
  await app.addStep('Code');
  await app.field('Source').fill(`type Row = { city: string; total: number };
export default (rows: Row[]) => rows.map((row) => ({ [row.city]: row.total * 10 }));`);

  await app.addStep('Write table');
  await app.field('Format').selectOption('JSON Lines');
  await app.addStep('File to text');
  await app.run('Succeeded');

  await app.results.getByLabel('Show').selectOption('Flow output');
  const lines = (await app.shownJson()).trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toEqual([
    { Oslo: 70, Rome: null },
    { Oslo: null, Rome: 90 },
  ]);
});

test('a request is set up in its form, with a template and a wait before it', async ({
  app,
  api,
}) => {
  await app.newFlow();
  await app.addStep('Wait');
  await app.field('Duration').fill('20ms');
  await app.addStep('HTTP');
  await app.chooseMode('URL', 'Template');
  await app.field('URL template').fill(`${api.url}/orders/{{ input.order }}`);
  await app.field('Method').selectOption('POST');
  await app.button('Add to Headers').click();
  await app.field('Name').fill('X-Team');
  await app.field('Value').fill('blue');
  await app.field('Body').fill('{"paid": tru');
  await expect(app.inspector).toContainText('This is not valid JSON, so it counts as text');
  await app.field('Body').fill('{"paid": true}');

  await app.button('Fit to view').click();
  await app.card('Flow input').click();
  await app.field('order').fill('007');
  await app.run('Succeeded');

  expect(api.requests).toMatchObject([
    { path: 'orders/007', method: 'POST', headers: { 'x-team': 'blue' }, body: '{"paid":true}' },
  ]);
  expect((await app.exported()).steps[1].after).toEqual(['wait']);
});

test('wires are drawn and cut, and a cycle is refused', async ({ app }) => {
  await app.open({
    steps: [code('a', 'return 2'), code('b', 'return 3'), code('sum', 'return data.a + data.b')],
  });
  await app.drawWire('a', 'sum');
  await app.drawWire('b', 'sum');
  await app.run('Succeeded');
  expect(await app.shownJson()).toBe(5);

  await app.drawWire('sum', 'a');
  await expect(app.page.getByText('That wire would make a cycle')).toBeVisible();

  await app.wire('b', 'sum').focus();
  await app.page.keyboard.press('Enter');
  await app.button('Remove wire').click();
  await expect(app.wire('b', 'sum')).toHaveCount(0);
  expect((await app.exported()).steps[2].input.data).toEqual({ a: { $step: 'a' } });
});

test('steps are added by key, double click and a dropped wire, and several are selected', async ({
  app,
}) => {
  const { keyboard, mouse } = app.page;
  const choose = async (title) => {
    await app.page.getByPlaceholder('Search steps').fill(title);
    await keyboard.press('Enter');
  };
  await app.card('invoices').click();
  await app.card('overdue').click({ modifiers: ['Shift'] });
  await expect(app.inspector).toContainText('2 steps selected');

  const [first, last] = [
    await app.card('invoices').boundingBox(),
    await app.card('report').boundingBox(),
  ];
  await mouse.click(first.x, first.y - 30);
  await expect(app.field('Description')).toBeVisible();
  await keyboard.down('Shift');
  await mouse.move(first.x - 300, first.y - 30);
  await mouse.down();
  await mouse.move(last.x + last.width + 20, last.y + last.height + 20, { steps: 4 });
  await mouse.up();
  await keyboard.up('Shift');
  await expect(app.inspector).toContainText('3 steps selected');

  await app.open({ steps: [code('a', 'return 1')] });
  await app.card('a').locator('.source').hover();
  const { x, y } = await app.card('a').boundingBox();
  await mouse.down();
  await mouse.move(x, y - 120, { steps: 4 });
  await mouse.up();
  await choose('Code');
  await expect(app.wire('a', 'code')).toHaveCount(1);

  await app.card('a').click();
  await keyboard.press('a');
  await choose('Wait');
  await expect(app.wire('a', 'wait')).toHaveCount(1);

  await app.page.getByRole('application').dblclick({ position: { x: 12, y: 400 } });
  await choose('HTTP');
  expect((await app.exported()).steps.at(-1)).toEqual({
    id: 'request',
    component: '/http/request',
  });
});

test('every kind of edit is undone and redone, one at a time', async ({ app }) => {
  const { page } = app;
  const states = [await app.exported()];
  const record = async () => states.push(await app.exported());

  await app.card('overdue').click();
  await app.field('Value').fill('45');
  await record();
  await app.field('Step id').fill('late');
  await page.keyboard.press('Enter');
  await record();
  await app.card('late').hover();
  await page.mouse.down();
  await page.mouse.move(900, 130, { steps: 4 });
  await page.mouse.up();
  await record();
  await app.addStep('Code');
  await record();
  await app.field('Source').fill('export default () => 1');
  await record();
  await app.card('by_customer').click();
  await page.keyboard.press('Delete');
  await expect(app.card('by_customer')).toHaveCount(0);
  await record();
  expect(new Set(states.map((state) => JSON.stringify(state))).size).toBe(7);

  for (const state of states.slice(0, -1).reverse()) {
    await page.keyboard.press('ControlOrMeta+z');
    expect(await app.exported()).toEqual(state);
  }
  await expect(app.button('Undo')).toBeDisabled();
  for (const state of states.slice(1)) {
    await app.button('Redo').click();
    expect(await app.exported()).toEqual(state);
  }
});

test('a flow with a problem does not run, and leads to the step', async ({ app }) => {
  await app.newFlow();
  await app.addStep('HTTP');
  await app.page.getByRole('application').click({ position: { x: 20, y: 200 } });
  await app.run();

  await expect(app.inspector).toContainText('URL is missing');
  await expect(app.field('URL')).toBeVisible();
  await expect(app.status).toHaveText('No runs yet');
});

test('a flow with an unfinished run is not trashed', async ({ app }) => {
  await app.open({ steps: [{ id: 'pause', component: '/flow/wait', input: { duration: '1d' } }] });
  await app.run('Waiting');
  await expect(
    app.page.getByRole('navigation').getByRole('img', { name: 'Waiting' }),
  ).toBeVisible();
  await app.button('Flow actions').last().click();
  await app.page.getByRole('menuitem', { name: 'Move to trash' }).click();
  await expect(app.page.getByText('has a run that has not ended')).toBeVisible();
  await expect(app.card('pause')).toBeVisible();
});

test('a trashed flow can be restored', async ({ app }) => {
  await app.button('Flow actions').click();
  await app.page.getByRole('menuitem', { name: 'Move to trash' }).click();
  await expect(app.page.getByText('No flows yet')).toBeVisible();
  await app.saved();
  await app.page.reload();

  await app.page.getByText('Trash (1)').click();
  await app.button('Restore flow').click();
  await app.run('Succeeded');
});

test('a new workspace starts empty, and a name is kept when its box is left', async ({ app }) => {
  await app.button('Switch workspace').click();
  await app.page.getByRole('menuitem', { name: 'New workspace' }).click();
  await app.button('Create a flow').click();
  await app.addStep('Wait');
  await app.field('Step id').fill('pause');
  await app.page.getByRole('application').click({ position: { x: 20, y: 200 } });

  await expect(app.card('pause')).toBeVisible();
  await expect(app.page.getByRole('navigation').getByRole('link')).toHaveText(['Untitled flow']);
});

test('text that looks like markup stays text', async ({ app }) => {
  const markup = '<img src=x onerror=alert(1)>';
  await app.open({
    name: markup,
    steps: [code(markup, `return [{ "${markup}": "${markup}" }]`)],
    output: { $step: markup },
  });
  await app.run('Succeeded');

  await expect(app.card(markup)).toContainText(markup);
  await expect(app.results.getByRole('cell', { name: markup })).toBeVisible();
  await expect(app.page.locator('img[src=x]')).toHaveCount(0);
});
