import * as XLSX from '@e965/xlsx';
import { readFile } from 'node:fs/promises';
import { sheetJs } from '../src/tables/testing/workbooks.ts';
import { audit } from './support/results.ts';
import { expect, test } from './support/test.ts';

test.use({ serviceWorkers: 'allow' });

const FLOW = {
  steps: [
    { id: 'read', component: '/table/read', input: { file: { $input: 'file' } } },
    { id: 'save', component: '/table/write', input: { table: { $step: 'read' }, format: 'xlsx' } },
  ],
  output: { $step: 'save' },
};

const WORKBOOK = sheetJs({
  Cover: [['Orders of the year']],
  Spring: [['id'], [1]],
  Summer: [
    ['Summer orders'],
    [],
    ['zip', 'ordered', 'due', 'price'],
    [{ t: 'n', v: 501, z: '00000' }, { t: 'n', v: 46205, z: 'm/d/yy' }, '01/08/2026', '$1,200.50'],
  ],
});

test('a messy file is corrected from what the step shows, offline, and saved as a workbook', async ({
  app,
  server,
}) => {
  await app.readyForOffline();
  await server.stop();
  await app.open(FLOW);
  await app.card('read').click();
  const detected = app.inspector.getByRole('region', { name: 'Detected' });
  const choose = (name, buffer) =>
    app.inspector.getByLabel('Choose a file').setInputFiles({ name, buffer, mimeType: 'text/csv' });

  await choose('people.csv', Buffer.from('name;city\nDvo\xf8\xe1k;Brno', 'latin1'));
  await expect(detected).toContainText('does not show which encoding');
  await detected.getByRole('button', { name: 'Use windows-1250' }).click();
  await expect(detected).not.toContainText('does not show which encoding');
  await expect(detected.getByRole('listitem').first()).toContainText('Dvořák');
  await expect(app.field('Detected separator')).toHaveValue(';');

  await choose('orders.xlsx', WORKBOOK);
  await app.field('Detected sheet').selectOption('Summer');
  await expect(detected).toContainText('could be 2026-08-01 or 2026-01-08');
  await audit(app);
  await app.run('Succeeded');
  await app.card('read').click();
  const summary = app.results.getByRole('group', { name: 'What was read' });
  await expect(summary).toContainText('Read XLSX, sheet "Summer"');
  await expect(summary).toContainText('Column "due" stays text');
  await expect(app.card('read')).toContainText('warnings');

  await app.button('Day first').click();
  await app.field('Name of column 4').pressSequentially('cost');
  await app.field('Type of column 4').selectOption('Number');
  await expect(detected).toContainText('1200.5');
  await app.run();
  await expect(app.results.getByRole('cell', { name: '2026-08-01' })).toBeVisible();
  await app.card('save').click();
  await expect(app.results.getByRole('tab', { name: 'Sheet1' })).toBeVisible();
  const [download] = await Promise.all([
    app.page.waitForEvent('download'),
    app.button('Download').click(),
  ]);
  const { Sheets } = XLSX.read(await readFile(await download.path()));
  expect(XLSX.utils.sheet_to_json(Sheets.Sheet1)).toEqual([
    { zip: '00501', ordered: 46205, due: 46235, cost: 1200.5 },
  ]);
});
