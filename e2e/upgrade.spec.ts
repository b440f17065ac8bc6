import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { RELEASED, RELEASED_DUMP, restoreReleased } from '../src/node/testing/released-folder.ts';
import { millrace, ROOT } from './support/cli.ts';
import { expect, test as base } from './support/test.ts';

/** Takes a fixture's times back by years, so that its waits are over by any machine's clock. */
const aged = (text) => text.replaceAll(/\b1797748\d{6}\b/g, (time) => Number(time) - 1e11);

const test = base.extend({
  /** Gives the function that runs an id of the released data folder, against the test's server. */
  run: async ({ folder, api }, use) => {
    restoreReleased(folder, aged(RELEASED_DUMP).replaceAll(/http:\/\/127\.0\.0\.1:\d+/g, api.url));
    const started = [];
    await use((id, ...flags) => {
      const flow = join(RELEASED, 'flow.yaml');
      started.push(millrace(['run', flow, '--data', folder, '--id', id, ...flags]));
      return started.at(-1).result;
    });
    for (const { child } of started) child.kill('SIGKILL');
  },
});

/** The mark is a random number from the run's first step, so it shows that the step is not redone. */
function expectOutput({ code, stdout, stderr }, path, mark) {
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual({ mark, length: 18_000, sent: { path } });
}

const bodies = (api) => api.requests.map(({ body }) => JSON.parse(body));

test.describe('in a data folder of Millrace 0.1', () => {
  test('a finished run prints its result again', async ({ run, api }) => {
    expectOutput(await run('finished'), 'finished', 0.13028854922764865);
    expect(api.requests).toEqual([]);
  });

  test('a run that was killed during a wait goes on', async ({ run, api }) => {
    const mark = 0.7616127057541788;
    expectOutput(await run('waiting'), 'waiting', mark);
    expect(bodies(api)).toEqual([{ mark }]);
  });

  test('a POST that was cut off is sent again only on request', async ({ run, api }) => {
    const mark = 0.10312061793055793;
    const stderr = expect.stringContaining('Step "send" was cut off');
    expect(await run('posting')).toMatchObject({ code: 1, stderr });
    expect(api.requests).toEqual([]);
    expectOutput(await run('posting', '--in-doubt', 'retry'), 'posting', mark);
    expect(bodies(api)).toEqual([{ mark }]);
  });
});

/** Runs in a page. Makes the database that a dump describes, with its stores and indexes. */
function restoreDatabase(dump) {
  const { version, stores } = JSON.parse(dump, (_, value) =>
    value?.base64 ? Uint8Array.from(atob(value.base64), (each) => each.charCodeAt(0)) : value,
  );
  const request = indexedDB.open('millrace', version);
  request.onupgradeneeded = () => {
    for (const [name, { indexes, records, ...options }] of Object.entries(stores)) {
      const store = request.result.createObjectStore(name, options);
      for (const index of indexes) store.createIndex(index.name, index.keyPath, index);
      for (const [key, value] of records) store.add(value, options.keyPath ? undefined : key);
    }
  };
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result.close());
    request.onerror = () => reject(request.error);
  });
}

test("a browser's data of Millrace 0.1 opens whole, and its run goes on", async ({
  ann,
  server,
}) => {
  // A page of the app's origin that is not the app.
  const { page } = await ann.open(new URL('flow.schema.json', server.url).href);
  const dump = readFileSync(join(ROOT, 'e2e/fixtures/indexeddb-1.json'), 'utf8');
  await page.evaluate(restoreDatabase, aged(dump));

  const app = await ann.open(server.url);
  await expect(app.flowName).toHaveValue('Before the upgrade');
  await expect(app.status).toContainText('Succeeded');
  expect(await app.shownJson()).toEqual({ mark: 0.09372930942912172, last: 'went on' });

  await app.page.getByRole('navigation').getByRole('link', { name: 'Overdue invoices' }).click();
  await expect(app.card('overdue')).toContainText('11 rows');
  await expect(app.results.getByRole('cell', { name: 'Cobalt Freight' })).toBeVisible();
  expect((await app.download('Download')).text).toContain('Cobalt Freight,8095.2,2');
  await app.run();
  const runs = app.results.getByRole('list', { name: 'Past runs' }).getByRole('listitem');
  await expect(runs).toHaveCount(2);
  await expect(app.status).toContainText('Succeeded');
});

test("version 2 of a browser's data opens whole, and a collection takes only what is unused", async ({
  ann,
  server,
}) => {
  const { page } = await ann.open(new URL('flow.schema.json', server.url).href);
  const dump = gunzipSync(readFileSync(join(ROOT, 'e2e/fixtures/indexeddb-2.json.gz')));
  await page.evaluate(restoreDatabase, dump.toString());

  // Its input was given three files: one was replaced, one was run, and one is still to be.
  const app = await ann.open(server.url);
  await app.page.getByRole('link', { name: 'Storage' }).click();
  await app.button('Free up space').click();
  await expect(app.page.getByText('Freed 2.0 kB.')).toBeVisible();
  await app.button('Check for damage').click();
  await expect(app.page.getByText('Checked 2.6 MB. Nothing is damaged.')).toBeVisible();

  await app.page.getByRole('navigation').getByRole('link', { name: 'Released' }).click();
  const line = `{"name":"Ann","note":"${'n'.repeat(995)}"}\n`;
  expect((await app.download('Download')).text === line.repeat(1100)).toBe(true);
  await app.run();
  await expect(app.results).toContainText('not run yet');

  await app.button('Delete from history').click();
  await app.button('Delete for good').click();
  await expect(app.page.getByText(/^Deleted 1 run/)).toBeVisible();
  await expect(app.card('read')).toContainText('1,100 rows');

  // Once the old run is gone, only this flow names the value that it stored.
  const data = { kept: 'by its id alone' };
  const blob_id = createHash('sha256').update(JSON.stringify(data)).digest('hex');
  const steps = [{ id: 'load', component: '/builtin/get_blob', input: { blob_id } }];
  await app.open({ name: 'Load', steps, output: { $step: 'load' } });
  await app.saved();
  await app.page.evaluate(async () => {
    // The open workspace holds the id too, which must not be what saves it.
    for (const { name } of (await navigator.locks.query()).held)
      if (name.startsWith('millrace-hold'))
        await navigator.locks.request(name, { steal: true }, () => {});
  });
  await app.page.getByRole('link', { name: 'Storage' }).click();
  await app.page
    .getByRole('listitem')
    .filter({ hasText: /Released.*1 run/ })
    .getByRole('button')
    .click();
  await app.button('Delete for good').click();
  await expect(app.page.getByText('Deleted 1 run and freed 2.6 MB.')).toBeVisible();
  await app.page.getByRole('navigation').getByRole('link', { name: 'Load' }).click();
  await app.run('Succeeded');
  expect(await app.shownJson()).toEqual({ data });
});
