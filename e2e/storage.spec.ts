import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'vite';
import { blobSuite } from '../src/blobs/testing/blob-suite.ts';
import { journalSuite } from '../src/engine/testing/journal-suite.ts';
import { ownersSuite } from '../src/engine/testing/owners-suite.ts';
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
    await test.step(title, () =>
      page.evaluate((name) => globalThis.probe.checkJournal(name), title),
    );
  }
});

withProbe('IndexedDB on disk passes the suite of every blob store', async ({ openProbe }) => {
  const page = await openProbe();
  for (const title of Object.keys(blobSuite)) {
    await test.step(title, () => page.evaluate((name) => globalThis.probe.checkBlobs(name), title));
  }
});

withProbe('a commit and a blob survive a killed browser', async ({ openProbe, ann }) => {
  const text = 'More than one chunk. '.repeat(100_000);
  await (await openProbe()).evaluate((each) => globalThis.probe.write(each), text);
  await ann.kill();
  const kept = await (await openProbe()).evaluate(() => globalThis.probe.read());
  expect(kept === text).toBe(true);
});

withProbe('Web Locks pass the suite of all owners', async ({ openProbe }) => {
  const page = await openProbe();
  for (const title of Object.keys(ownersSuite)) {
    await test.step(title, () =>
      page.evaluate((name) => globalThis.probe.checkOwners(name), title),
    );
  }
});

withProbe('an owner lives as long as its tab', async ({ openProbe }) => {
  const [first, second] = [await openProbe(), await openProbe()];
  const hold = (page) =>
    page.evaluate(async () => void (await new globalThis.probe.LockOwners().hold('ann')));
  const isAlive = () => second.evaluate(() => new globalThis.probe.LockOwners().isAlive('ann'));
  await hold(first);
  expect(await isAlive()).toBe(true);
  await expect(hold(second)).rejects.toThrow('An engine named ann is already running');
  await first.close();
  await expect.poll(isAlive).toBe(false);
});

withProbe('closing a database completes its commit and lets go of it', async ({ openProbe }) => {
  const page = await openProbe();
  const seen = await page.evaluate(async () => {
    const { creation, Database, IdbJournal } = globalThis.probe;
    const database = new Database('theirs');
    const journal = new IdbJournal(database);
    const connection = database.open();
    await Promise.all([journal.commit([creation('a')]), database.close()]);
    const use = await connection.then((db) => db.count('runs')).catch(({ name }) => name);
    return [use, (await journal.read('a')).length];
  });
  expect(seen).toEqual(['InvalidStateError', 1]);
});

withProbe("a newer database or another program's is refused untouched", async ({ openProbe }) => {
  const page = await openProbe();
  const messages = { 1: 'another program', 3: 'another program', 4: 'a newer Millrace' };
  for (const [name, message] of Object.entries(messages)) {
    const seen = await page.evaluate(async (name) => {
      const { Database, idb } = globalThis.probe;
      const upgrade = (db) => db.createObjectStore('notes');
      (await idb.openDB(name, Number(name), { upgrade })).close();
      const error = await new Database(name).open().catch(({ message }) => message);
      const { version, objectStoreNames } = await idb.openDB(name);
      return [error, version, ...objectStoreNames];
    }, name);
    expect(seen).toEqual([expect.stringContaining(message), Number(name), 'notes']);
  }
});

withProbe('removing the last run of a segment removes the segment', async ({ openProbe }) => {
  const page = await openProbe();
  const left = await page.evaluate(async () => {
    const { creation, Database, IdbJournal } = globalThis.probe;
    const database = new Database('theirs');
    const journal = new IdbJournal(database);
    await journal.commit([creation('a'), creation('b')]);
    const left = [];
    for (const id of 'ab') {
      await journal.remove([id]);
      left.push((await (await database.open()).getAll('segments')).map(({ runs }) => runs));
    }
    return left;
  });
  expect(left).toEqual([[['b']], []]);
});
