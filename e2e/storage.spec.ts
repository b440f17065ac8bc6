import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'vite';
import { journalSuite } from '../src/engine/testing/journal-suite.ts';
import { ROOT } from './support/cli.ts';
import { expect, test } from './support/test.ts';

async function bundleProbe(outDir) {
  const entry = join(ROOT, 'e2e/support/storage-probe.ts');
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    build: { outDir, lib: { entry, name: 'probe', formats: ['iife'], fileName: () => 'probe.js' } },
  });
  return readFile(join(outDir, 'probe.js'), 'utf8');
}

const withProbe = test.extend({
  /** Opens a page that has `probe`, and nothing of the app. Any loopback origin will do. */
  openProbe: async ({ ann, api, folder }, use) => {
    const content = await bundleProbe(folder);
    await use(async () => {
      const { page } = await ann.open(api.url);
      await page.addScriptTag({ content });
      return page;
    });
  },
});

withProbe('IndexedDB on disk passes the suite of every journal', async ({ openProbe }) => {
  const page = await openProbe();
  for (const title of Object.keys(journalSuite)) {
    await test.step(title, () => page.evaluate((name) => globalThis.probe.check(name), title));
  }
});

withProbe('a commit and a blob survive a killed browser', async ({ openProbe, ann }) => {
  const text = 'More than one chunk. '.repeat(100_000);
  await (await openProbe()).evaluate((each) => globalThis.probe.write(each), text);
  await ann.kill();
  const kept = await (await openProbe()).evaluate(() => globalThis.probe.read());
  expect(kept === text).toBe(true);
});
