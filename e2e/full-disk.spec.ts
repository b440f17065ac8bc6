import { createHash, randomBytes } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileOf } from './support/app.ts';
import { millrace } from './support/cli.ts';
import { expect, test } from './support/test.ts';

const flowNamed = (name) => ({
  millrace: 1,
  name,
  steps: [
    { id: 'read', component: '/table/read', input: { file: { $input: 'file' } } },
    {
      id: 'write',
      component: '/table/write',
      input: { table: { $step: 'read' }, format: 'jsonl' },
    },
  ],
  output: { $step: 'write' },
});

/** Rows of 1 kB that no storage can compress, as CSV and as JSON Lines. */
function tableOf(rowCount) {
  const cells = Array.from(
    { length: rowCount },
    () => `x${randomBytes(750).toString('base64url')}`,
  );
  return {
    csv: `text\n${cells.join('\n')}\n`,
    lines: cells.map((text) => `${JSON.stringify({ text })}\n`).join(''),
  };
}

const sha256 = (text) => createHash('sha256').update(text).digest('hex');

test('a full disk stops a run until room is made in another tab, and nothing is lost', async ({
  newBrowser,
  server,
}) => {
  // The offline copy would count against the quota, and Chromium heeds a new quota only slowly.
  const ann = newBrowser({ serviceWorkers: 'block' });
  const { page: blank } = await ann.open(new URL('flow.schema.json', server.url).href);
  const session = await ann.context.newCDPSession(blank);
  const { origin } = new URL(server.url);
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 13e6 });
  const app = await ann.open(server.url);
  const { page } = app;
  async function choose(name, text) {
    await app.card('Flow input').click();
    await page.getByLabel('Choose a file').setInputFiles(fileOf(name, text));
  }
  const [old, wanted] = [tableOf(3000), tableOf(2000)];

  await app.open(flowNamed('Last year'));
  await choose('old.csv', old.csv);
  await app.run('Succeeded');
  await app.open(flowNamed('This year'));
  await choose('huge.csv', randomBytes(8e6));
  await expect(page.getByRole('alert')).toContainText(/huge.csv was not stored.*is full/);
  await page.getByRole('alert').getByRole('button', { name: 'Close' }).click();
  await choose('new.csv', wanted.csv);
  await app.run();
  await expect(page.getByRole('alert')).toContainText(/Runs are paused.*is full/);

  const other = await ann.open(page.url());
  await other.button('Make room').click();
  await other.button('Free up space').click();
  await expect(other.page.getByText('Nothing is unused.')).toBeVisible();
  const row = other.page.getByRole('listitem').filter({ hasText: /Last year.*1 run/ });
  await row.getByRole('button', { name: 'Delete history' }).click();
  await other.button('Delete for good').click();
  await expect(other.page.getByText(/Deleted 1 run and freed 6\.\d MB/)).toBeVisible();

  await expect(app.status).toContainText('Succeeded');
  await expect(page.getByRole('alert')).toHaveCount(0);
  expect(sha256((await app.download('Download')).text)).toBe(sha256(wanted.lines));

  // From now on the leading engine deletes old runs by itself.
  await other.page.getByLabel('Runs to keep of each flow').fill('1');
  await other.button('Apply').click();
  await expect(other.page.getByText('Saved.')).toBeVisible();
  await other.page.close();
  await choose('small.csv', 'text\nlast\n');
  await app.run();
  await expect(app.card('read')).toContainText('1 row');
  await expect(
    app.results.getByRole('list', { name: 'Past runs' }).getByRole('listitem'),
  ).toHaveCount(1);
});

test('the command line shows, checks and frees its storage', async ({ folder }) => {
  const cli = (...args) => millrace([...args, '--data', 'data'], { cwd: folder }).result;
  expect(await cli('storage')).toMatchObject({ code: 3, stderr: 'Nothing is stored in data.\n' });
  await writeFile(join(folder, 'flow.json'), JSON.stringify(flowNamed('Import')));
  const run = (id) => cli('run', 'flow.json', '--file', `file=${id}.csv`, '--id', id, '--out', id);
  const tables = { old: tableOf(100), new: tableOf(10) };
  for (const [id, { csv }] of Object.entries(tables)) {
    await writeFile(join(folder, `${id}.csv`), csv);
    await run(id);
  }
  expect((await cli('storage')).stdout).toMatch(/^3\d\d\.\d kB +2 runs of Import\n/);

  const id = sha256(tables.old.csv);
  await writeFile(join(folder, 'data/blobs', id.slice(0, 2), id), 'rot');
  const stdout = expect.stringContaining(`${id}  old  old.csv`);
  expect(await cli('storage', 'verify')).toMatchObject({ code: 1, stdout });

  expect(await cli('storage', 'collect', '--max-age', '30')).toMatchObject({ code: 2 });
  const freed = await cli('storage', 'collect', '--max-runs', '1');
  expect(freed.stdout).toMatch(/^Deleted 1 run and freed 20\d\.\d kB/);
  const saved = JSON.parse((await run('new')).stdout).name;
  expect(await readFile(join(folder, 'new', saved), 'utf8')).toBe(tables.new.lines);
});
