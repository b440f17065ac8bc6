import { test as base, expect } from '@playwright/test';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Api } from './api.ts';
import { Browser } from './browser.ts';
import { AppServer } from './cli.ts';

export { expect };

export const code = (id, body, more = {}) => ({
  id,
  component: '/code',
  input: { source: `export default (data) => { ${body} }` },
  ...more,
});

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from its pattern */
export const test = base.extend({
  folder: async ({}, use) => {
    const folder = await mkdtemp(join(tmpdir(), 'millrace-'));
    await use(folder);
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  server: async ({}, use) => {
    const server = new AppServer();
    await server.start();
    await use(server);
    await server.stop();
  },

  api: async ({}, use) => {
    const api = new Api();
    await api.start();
    await use(api);
    api.stop();
  },

  /** Any test fails if a page throws, or asks for anything beyond loopback. */
  newBrowser: async ({ folder, serviceWorkers }, use, info) => {
    const browsers = [];
    await use((options) => {
      const profile = join(folder, `profile-${browsers.length}`);
      browsers.push(new Browser(profile, { serviceWorkers, ...options }));
      return browsers.at(-1);
    });
    for (const [number, browser] of browsers.entries()) {
      const page =
        info.status === info.expectedStatus ? undefined : browser.context?.pages().at(-1);
      await page?.screenshot({ path: info.outputPath(`browser-${number}.png`) });
      await browser.quit();
    }
    expect(browsers.flatMap(({ errors }) => errors)).toEqual([]);
    const requests = browsers.flatMap((browser) => browser.requests);
    expect(requests.filter((url) => !/^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(url))).toEqual(
      [],
    );
  },

  ann: async ({ newBrowser }, use) => use(newBrowser()),
  ben: async ({ newBrowser }, use) => use(newBrowser()),

  /** Ann's first tab. */
  app: async ({ ann, server }, use) => use(await ann.open(server.url)),
});
