import { fileOf } from './support/app.ts';
import { expect, test } from './support/test.ts';

const read = (id, text) => ({
  id,
  component: '/table/read',
  input: { file: { name: `${id}.csv`, text } },
});

/** Picks a column from what the form offers, and returns all that it offered. */
async function pick(app, within, column, nth = 0) {
  await within.getByRole('button', { name: 'Pick from the table' }).nth(nth).click();
  const choices = app.page.getByRole('menuitem');
  await choices.first().waitFor();
  const offered = await choices.allInnerTexts();
  await app.page.getByRole('menuitem', { name: column, exact: true }).click();
  return offered;
}

const group = (app, name) => app.inspector.getByRole('group', { name, exact: true });

test('two files are joined, priced and charted from forms alone', async ({ app }) => {
  await app.open({ steps: [read('prices', 'code,name,price\n1,<b>Tea</b>,1.1\n2,Jam,2.5')] });
  await app.addStep('Read table');
  await app.field('Choose a file').setInputFiles(fileOf('orders.csv', 'sku,count\n1,3\n2,2\n1,1'));
  await app.addStep('Join tables');
  // The canvas glides to the new card, and a wire drawn meanwhile misses it.
  await expect(async () => {
    await app.page.keyboard.press('Escape');
    await app.drawWire('prices', 'join');
    await expect(app.page.locator('.wire-label')).toHaveText(['left', 'right'], { timeout: 1000 });
  }).toPass();

  await app.card('join').click();
  expect(await pick(app, group(app, 'Match on field'), 'sku')).toEqual(['sku', 'count']);
  await app.button('Add to Named in the right table').click();
  await pick(app, group(app, 'Named in the right table field'), 'code');
  await expect(app.card('join')).toContainText('left join on sku = code');

  await app.addStep('Compute columns');
  await app.field('New column').fill('total');
  await pick(app, group(app, 'Columns 1'), 'count');
  await pick(app, group(app, 'Columns 1'), 'price', 1);
  await expect(app.card('compute')).toContainText('total = count × price');
  await app.button('Add to Columns').click();
  await group(app, 'Columns 2').getByLabel('Operation').selectOption('JavaScript');
  await group(app, 'Columns 2').getByLabel('New column').fill('label');
  await app.field('Expression').fill('`${row.sku}: ${row.name}`');

  await app.addStep('Chart');
  await pick(app, group(app, 'Labels field'), 'label');
  await pick(app, group(app, 'Values field'), 'total');
  await app.run('Succeeded');
  const picture = app.results.getByRole('img', { name: 'chart.svg' });
  await expect(picture).toHaveJSProperty('naturalWidth', 760);
  await app.button('Enlarge').click();
  await expect(picture).toHaveCount(2);
  await app.page.keyboard.press('Escape');
  const { name, text } = await app.download('Download');
  expect(name).toBe('chart.svg');
  expect(text).toContain('1: &#60;b&#62;Tea&#60;/b&#62;, total: 4.4<');
});

test('a comparison shows its tables, and one of them feeds the next step', async ({ app }) => {
  await app.open({
    steps: [read('may', 'id,due\n1,5\n2,6\n3,7'), read('june', 'id,due\n1,5\n2,9\n4,1\n5,2')],
  });
  await app.card('may').click();
  await app.addStep('Compare tables');
  await app.field('New table').selectOption('june');
  await pick(app, group(app, 'Match on field'), 'id');
  await app.run('Succeeded');
  await expect(app.card('compare')).toContainText('+2 −1, 1 changed');
  await app.results.getByRole('tab', { name: 'changed 1', exact: true }).click();
  await expect(app.results.getByRole('cell')).toHaveText(['2', 'due', '6', '9', '3']);

  await app.addStep('Sort rows');
  await app.field('Table part').selectOption('Added rows');
  expect(await pick(app, group(app, 'Sort by 1'), 'due')).toEqual(['id', 'due']);
  await app.field('Order').selectOption('Descending');
  await app.run();
  await expect(app.results.getByRole('cell')).toHaveText(['5', '2', '4', '1']);
});
