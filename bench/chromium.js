// Runs a flow in the built workbench, in a Chromium whose IndexedDB is on disk. Needs Linux's /proc.
import { chromium } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { findChromium } from '../scripts/chromium.js';
import { CLI, megabytes } from './measure.js';

/**
 * Watches the largest renderer, which holds the page and its workers. `own` is its private memory,
 * sampled every 20 ms. `resident` is its exact peak with Chromium's program, which tabs share.
 */
async function watchRenderer(context) {
  const session = await context.browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const sizeOf = (id, name) => {
    const file = `/proc/${id}/status`;
    const status = existsSync(file) ? readFileSync(file, 'utf8') : '';
    return megabytes(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1] ?? 0);
  };
  const renderers = processInfo.filter(({ type }) => type === 'renderer');
  const largest = (name) => Math.max(...renderers.map(({ id }) => sizeOf(id, name)));
  const idle = largest('RssAnon');
  let own = idle;
  const timer = setInterval(() => (own = Math.max(own, largest('RssAnon'))), 20).unref();
  return () => {
    clearInterval(timer);
    return { idle, own, resident: largest('VmHWM') };
  };
}

/** The time is that from Run to Succeeded. The memory includes storing the chosen file. */
export async function runInChromium(flow, folder, file) {
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0']);
  let context;
  try {
    const [url] = await once(createInterface(server.stdout), 'line');
    context = await chromium.launchPersistentContext(join(folder, 'profile'), {
      executablePath: findChromium(),
      args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
      viewport: { width: 1440, height: 900 },
    });
    context.setDefaultTimeout(600_000);
    const page = await context.newPage();
    const button = (name) => page.getByRole('button', { name, exact: true });
    await page.goto(url);
    await page.getByText('Works offline').waitFor();
    const buffer = Buffer.from(JSON.stringify({ millrace: 1, name: 'Benchmark', ...flow }));
    await page.getByLabel('Import').setInputFiles({ name: 'flow.json', mimeType: '', buffer });
    await page.getByRole('group', { name: 'Step answer' }).waitFor();
    const stopWatching = await watchRenderer(context);
    await page.getByLabel('Choose a file').setInputFiles(file);
    await page.getByText('Drop or choose another').waitFor();

    const start = performance.now();
    await button('Run').click();
    // Asking by role would build the page's accessibility tree again and again.
    const ended = page.locator('[aria-label="Run status"]', { hasText: /Succeeded|Failed/ });
    await ended.waitFor();
    const seconds = (performance.now() - start) / 1000;
    if ((await ended.innerText()).includes('Failed')) throw new Error(await page.innerText('body'));
    const memory = stopWatching();
    await button('Raw JSON').click();
    const shown = await page.getByRole('region', { name: 'Results' }).locator('pre').innerText();
    return { output: JSON.parse(shown), seconds, ...memory };
  } finally {
    await context?.close();
    server.kill();
  }
}
