import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileOf } from './support/app.ts';
import { millrace } from './support/cli.ts';
import { expect, test } from './support/test.ts';

const REPORT = `customer,owed,invoices
Alder & Finch,1920.4,2
Brightwater Labs,1546.5,2
Cobalt Freight,8095.2,2
Eastgate Clinic,2970,2
"Fenwick, Ames & Co",1533.1,1
Glasshouse Studio,899.99,1
Harbour Café,97.3,1`;

const OWN = 'customer;amount;days_overdue\r\nZoë;0,10;31\r\nZoë;0,20;90\r\nYan;5,00;30\r\n';
const OWN_REPORT = 'customer,owed,invoices\nZoë,0.3,2';

test('the example runs with one click, and its report downloads', async ({ app }) => {
  await app.run('Succeeded');

  await expect(app.card('invoices')).toContainText('24 rows');
  await expect(app.card('overdue')).toContainText('days_overdue > 30');
  await expect(app.card('overdue')).toContainText('11 rows');
  await expect(app.results.getByRole('cell', { name: 'Cobalt Freight' })).toBeVisible();
  expect(await app.download('Download')).toEqual({ name: 'overdue-by-customer.csv', text: REPORT });
});

test('a CSV dropped on the window replaces the sample until it is cleared', async ({
  app,
  ann,
  server,
}) => {
  const other = await ann.open(server.url);
  await expect(other.card('Flow input')).toContainText('invoices.csv');
  await expect(app.card('invoices')).toBeVisible();
  await app.drop('mine.csv', OWN);
  await expect(app.card('Flow input')).toContainText('mine.csv');
  await app.run('Succeeded');
  expect((await app.download('Download')).text).toBe(OWN_REPORT);
  await expect(other.card('Flow input')).toContainText('mine.csv');
  await app.page.reload();
  await app.run('Succeeded');
  expect((await app.download('Download')).text).toBe(OWN_REPORT);

  await app.button('Clear file').click();
  await app.run('Succeeded');
  expect((await app.download('Download')).text).toBe(REPORT);
});

test('a CSV with other columns says so, and the form offers them', async ({ app }) => {
  await app
    .field('Choose a file')
    .setInputFiles(fileOf('mine.csv', 'customer,amount,late\nA,1,40'));
  await app.run('Failed');
  await expect(app.results).toContainText(/Step "overdue" failed: .*"days_overdue"/);

  await app.button('Go to it').click();
  await app.button('Pick from the table').click();
  await app.page.getByRole('menuitem', { name: 'late' }).click();
  await app.run('Succeeded');
  await expect(app.card('overdue')).toContainText('1 row');
});

test('the exported file gives the same output in Node', async ({ app, folder }) => {
  const exported = await app.download('Export');
  await writeFile(join(folder, exported.name), exported.text);
  await writeFile(join(folder, 'mine.csv'), OWN);
  const inNode = async (...flags) => {
    const args = ['run', exported.name, '--data', 'data', ...flags];
    return JSON.parse((await millrace(args, { cwd: folder }).result).stdout);
  };

  await app.run('Succeeded');
  expect(await inNode()).toEqual(await app.shownJson());

  await app.field('Choose a file').setInputFiles(join(folder, 'mine.csv'));
  await app.run('Succeeded');
  const output = await app.shownJson();
  expect(output.size).toBe(Buffer.byteLength(OWN_REPORT));
  expect(await inNode('--file', 'file=mine.csv')).toEqual(output);
});

test('a long table scrolls to its last row', async ({ app }) => {
  const rows = Array.from({ length: 60_000 }, (_, n) => `customer ${n},${n},${n % 60}`);
  const csv = ['customer,amount,days_overdue', ...rows].join('\n');
  await app.field('Choose a file').setInputFiles(fileOf('long.csv', csv));
  await app.run('Succeeded');
  await app.card('invoices').click();

  await expect(app.results.getByRole('cell', { name: 'customer 0' })).toBeVisible();
  await app.results.getByRole('table').evaluate((table) => table.scrollTo(0, table.scrollHeight));
  await expect(app.results.getByRole('cell', { name: 'customer 59999' })).toBeVisible();
  expect(await app.results.getByRole('row').count()).toBeLessThan(60);
});
