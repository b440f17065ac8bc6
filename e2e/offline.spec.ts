import { appendFile, cp, readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ROOT } from './support/cli.ts';
import { code, expect, test } from './support/test.ts';

test.use({ serviceWorkers: 'allow' });

test('Chromium finds the app installable', async ({ app }) => {
  await app.readyForOffline();
  const devtools = await app.page.context().newCDPSession(app.page);

  const { data, errors, url } = await devtools.send('Page.getAppManifest');
  expect(errors).toEqual([]);
  expect((await devtools.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([]);
  for (const { src, sizes } of JSON.parse(data).icons) {
    const png = await (await app.page.request.get(new URL(src, url).href)).body();
    expect(`${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`).toBe(sizes);
  }
});

test('with the server stopped it loads, edits and runs, even what was never used', async ({
  app,
  ann,
  server,
}) => {
  await app.readyForOffline();
  await server.stop();
  await ann.quit();

  const offline = await ann.open(`${server.url}?from=bookmark`);
  await offline.run('Succeeded');
  await offline.open({ steps: [code('answer', 'return 1')], output: { $step: 'answer' } });
  await offline.card('answer').click();
  await offline.field('Source').fill('export default (): number => 42');
  await offline.run('Succeeded');
  expect(await offline.shownJson()).toBe(42);
  expect((await offline.exported()).steps[0].input.source).toContain('42');
});

/** A copy of the build whose page differs, as a later release's would. */
async function nextRelease(folder) {
  const dist = join(folder, 'dist');
  await cp(join(ROOT, 'dist'), dist, { recursive: true });
  await symlink(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  await writeFile(join(folder, 'package.json'), '{"type":"module"}');
  await appendFile(join(dist, 'app/index.html'), '<i id="next-release"></i>');
  const worker = await readFile(join(dist, 'app/sw.js'), 'utf8');
  await writeFile(
    join(dist, 'app/sw.js'),
    worker.replace(/(url:"index.html",revision:")/, '$1next'),
  );
  return dist;
}

test('a new version is offered, and waits for the step at work but not for the next', async ({
  app,
  ann,
  api,
  server,
  folder,
}) => {
  await app.readyForOffline();
  const other = await ann.open(server.url);
  await other.readyForOffline();
  api.hold('slow');
  api.hold('next');
  await app.open({
    steps: [
      api.step('slow', { method: 'POST' }),
      api.step('next', { method: 'POST', after: ['slow'] }),
    ],
  });
  await app.run('Running');

  await server.stop();
  await server.start(await nextRelease(folder));
  await app.page.evaluate(() => dispatchEvent(new Event('online')));
  await expect(app.page.getByText('A new version of Millrace is ready')).toBeVisible();
  await app.button('Update').click();
  await expect(app.page.getByText('as soon as no step is at work')).toBeVisible();
  for (const { page } of [app, other]) await expect(page.locator('#next-release')).toHaveCount(0);

  api.release('slow');
  await expect(app.page.locator('#next-release')).toHaveCount(1);
  api.release('next');
  await expect(app.status).toContainText('Succeeded');
  expect(api.requests.map(({ path }) => path)).toEqual(['slow', 'next']);
  await expect(other.page.locator('#next-release')).toHaveCount(1);
});

test('runs go on when an update that was accepted is put off', async ({
  app,
  api,
  server,
  folder,
}) => {
  await app.readyForOffline();
  api.hold('slow');
  await app.open({ steps: [api.step('slow', { method: 'POST' })] });
  await app.run('Running');
  await server.stop();
  await server.start(await nextRelease(folder));
  await app.page.evaluate(() => dispatchEvent(new Event('online')));
  await app.button('Update').click();

  await app.open({ steps: [api.step('other')] });
  await app.run('Waiting in the queue: an update is about to be applied');
  await app.button('Later').click();
  await expect(app.status).toContainText('Succeeded');
  expect(api.requests.map(({ path }) => path)).toEqual(['slow', 'other']);
  await expect(app.page.locator('#next-release')).toHaveCount(0);
});
