import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { millrace } from './support/cli.ts';
import { each, flowStep } from './support/flows.ts';
import { code, expect, test } from './support/test.ts';

const menuItem = (app, name) => app.page.getByRole('menuitem', { name });
const flowLink = (app, name) =>
  app.page.getByRole('navigation').getByRole('link', { name, exact: true });

async function rename(box, name) {
  await box.fill(name);
  await box.press('Enter');
}

async function addCode(app, id, source) {
  await app.addStep('Code');
  await rename(app.field('Step id'), id);
  await app.field('Source').fill(`export default (data) => ${source}`);
}

/** Waits until every card is in sight and stands still, so that a drag starts where it was aimed. */
async function fit(app) {
  await app.button('Fit to view').click();
  let last;
  await expect(async () => {
    const [before, now] = [last, (last = await app.card('Flow output').boundingBox())];
    expect(now).toEqual(before);
    for (const card of await app.page.locator('.card').all())
      await expect(card).toBeInViewport({ ratio: 0.99, timeout: 500 });
  }).toPass();
}

test('a switch, its branches and a merge are drawn, and only the chosen branch runs', async ({
  app,
}) => {
  await app.newFlow();
  await addCode(app, 'order', '({ total: 120 })');
  await app.addStep('Switch');
  await rename(app.field('Branch'), 'big');
  await app.field('Field').fill('total');
  await app.field('Operator').selectOption('is greater than');
  await app.inspector
    .getByRole('group', { name: 'Cases 1' })
    .getByLabel('Value', { exact: true })
    .fill('100');
  await addCode(app, 'discount', 'data.total - 20');
  await app.card('switch').click();
  await addCode(app, 'plain', 'data.total');
  await expect(app.wire('switch (otherwise)', 'plain')).toBeAttached();
  await app.addStep('Merge');
  await fit(app);
  await app.drawWire('discount', 'merge');
  await app.drawWire('merge', 'Flow output');
  await fit(app);
  await app.run('Succeeded');
  await app.card('Flow output').click();
  expect(await app.shownJson()).toEqual([100]);

  await app.card('switch').click();
  await rename(app.field('Branch'), 'large');
  await expect(app.wire('switch (large)', 'discount')).toBeAttached();
  await expect(app.page.locator('.wire-label')).toHaveCount(2);
  await expect(app.page.locator('.wire-label', { hasText: 'large' })).toBeVisible();

  await app
    .card('switch')
    .getByRole('listitem')
    .filter({ hasText: 'large' })
    .locator('.source')
    .dragTo(app.card('plain'), { steps: 5 });
  await app.wire('discount', 'merge').press('Enter');
  await app.button('Remove wire').click();
  expect((await app.exported()).steps.slice(-2)).toMatchObject([
    { id: 'plain', when: { $step: 'switch', path: 'large' } },
    { id: 'merge', input: { inputs: [{ $step: 'plain' }] } },
  ]);
});

test("a loop's body is made in place, and the export runs alone and imports whole", async ({
  app,
  ben,
  server,
  folder,
}) => {
  await app.run('Succeeded');
  await app.card('by_customer').click();
  await app.addStep('For each');
  await app.run();
  await expect(app.page.getByText('This must be mended first.')).toBeVisible();
  await app.button('New flow for this step').click();
  await expect(app.flowName).toHaveValue('each body');
  await addCode(app, 'line', '`${data.n} ${data.value.customer} ${data.unit}`');
  await app.chooseMode('Data', 'Named fields');
  for (const name of ['n', 'unit']) {
    await app.button('Add to Data').click();
    await app.page.keyboard.type(name);
    await app.inspector
      .getByRole('button', { name: 'change where Value comes from' })
      .last()
      .click();
    await menuItem(app, 'Variable').click();
  }
  await app.button('Pick a variable').first().click();
  await menuItem(app, 'loopIndex').click();
  await app.field('Value variable name').last().fill('unit');
  await rename(app.flowName, 'One line');
  await app.run();
  await expect(app.page.getByText('This flow gets its input from "each"')).toBeVisible();
  await expect(app.status).toHaveText('No runs yet');
  await expect(app.inspector).toContainText('Its fields are customer');

  await app.page.getByRole('link', { name: 'Back to Overdue invoices' }).click();
  await expect(app.field('Flow')).toHaveValue('One line');
  await fit(app);
  await app.drawWire('each', 'Flow output');
  await app.card('Flow input').click();
  await app.field('unit').fill('EUR');
  await app.run('Succeeded');
  const output = await app.shownJson();
  expect(output.slice(0, 2)).toEqual(['0 Alder & Finch EUR', '1 Brightwater Labs EUR']);

  const { name, text } = await app.download('Export');
  await writeFile(join(folder, name), text);
  const args = ['run', name, '--data', 'data', '--var', 'unit=EUR'];
  expect(JSON.parse((await millrace(args, { cwd: folder }).result).stdout)).toEqual(output);

  const other = await ben.open(server.url);
  await other.upload(name, text);
  await other.card('each').click();
  await expect(other.inspector.getByRole('list', { name: 'Its steps' })).toContainText('line');
  await other.button('Move to its own flow').click();
  await expect(flowLink(other, 'One line')).toBeVisible();
  expect(await other.exported()).toEqual(await app.exported());
});

test('what is wrong in a called flow stops the run, and leads there', async ({ app }) => {
  await app.open({ name: 'Caller', steps: [each('loop', [1, 2], [code('inner', 'return 1')])] });
  await app.card('loop').click();
  await app.button('Move to its own flow').click();
  await app.button('Open').click();
  await app.card('inner').click();
  await app.chooseMode('Data', 'Expression');
  await app.field('Data expression').fill('steps.gone');

  await flowLink(app, 'Caller').click();
  await expect(app.card('loop')).toContainText('In the flow "loop body"');
  await app.run();
  await expect(
    app.page.getByText(/mended first. In the flow "loop body": Step "inner"/),
  ).toBeVisible();
  await app.button('Go there').click();
  await app.field('Data expression').fill('input');

  await app.button('Flow actions').last().click();
  await menuItem(app, 'Move to trash').click();
  await flowLink(app, 'Caller').click();
  await expect(app.card('loop')).toContainText('which is in the trash');
  await app.download('Export');
  await expect(app.page.getByText('The file lacks "loop body"')).toBeVisible();
  await app.card('loop').click();
  await app.inspector.getByRole('button', { name: 'Restore' }).click();
  await app.run('Succeeded');
});

test('the palette has each kind of step once, and each opens its form', async ({ app }) => {
  await app.newFlow();
  await app.button('Add step').click();
  await expect(app.page.getByRole('option', { name: 'For each' }).first()).toBeAttached();
  const titles = await app.page.getByRole('option').locator('strong').allTextContents();
  await app.page.keyboard.press('Escape');
  expect(titles).toEqual([...new Set(titles)]);
  expect(titles).toContain('Pass through');
  for (const title of titles) {
    await app.addStep(title);
    await expect(app.inspector.getByText(`${title}.`, { exact: true })).toBeVisible();
    await expect(app.inspector.getByRole('group', { name: /field$/ }).first()).toBeVisible();
  }
});

test('a form step is built row by row, and a wire from an approval only sets the order', async ({
  app,
}) => {
  await app.open({ steps: [flowStep('approval', 'ask', { message: 'Go on?' })] });
  await app.card('ask').click();
  await app.addStep('Ask with a form');
  await app.field('Type').selectOption('One of a list');
  for (const option of ['red', 'blue']) {
    await app.button('Add to Options').click();
    await app.page.keyboard.type(option);
  }
  await app.field('Required').check();
  await app.button('Add to Fields').click();
  await app.page.keyboard.type('note');
  await app.button('Move up').last().click();
  expect((await app.exported()).steps[1]).toMatchObject({
    after: ['ask'],
    input: {
      fields: [
        { name: 'note' },
        { name: 'answer', type: 'choice', options: ['red', 'blue'], required: true },
      ],
    },
  });
});

test('the example with a loop, a switch and an approval runs, and passes its own tests', async ({
  app,
  folder,
}) => {
  await app.useTemplate('Expense claims');
  await expect(flowLink(app, 'Decide on a claim')).toBeVisible();
  await expect(app.flowName).toHaveValue('Expense claims');
  await app.run('Waiting');
  await expect(app.results).toContainText('1 of 2');
  await app.button('Approve').click();
  await expect(app.results).not.toContainText('1 of 2');
  await expect(app.results).toContainText('Pay ');
  await app.button('Reject').click();
  await expect(app.status).toContainText('Succeeded');
  await expect(app.results.getByRole('row', { name: 'paid at once' })).toContainText('318.05');

  const { name, text } = await app.download('Export');
  await writeFile(join(folder, name), text);
  expect(await millrace(['test', name, '--data', 'data'], { cwd: folder }).result).toMatchObject({
    code: 0,
  });
});
