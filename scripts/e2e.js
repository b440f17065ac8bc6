// Runs the Playwright tests against the build. Arguments are passed on to Playwright.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { ensureChromium } from './chromium.js';

ensureChromium();

// Where Linux allows it, the tests get a network of their own that has only loopback.
const isolation = [
  ...(process.getuid?.() === 0 ? [] : ['--map-root-user']),
  ...['--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'],
];
const canIsolate = spawnSync('unshare', [...isolation, 'true']).status === 0;

const playwright = [
  createRequire(import.meta.url).resolve('@playwright/test/cli'),
  'test',
  ...process.argv.slice(2),
];
const { status } = canIsolate
  ? spawnSync('unshare', [...isolation, process.execPath, ...playwright], { stdio: 'inherit' })
  : spawnSync(process.execPath, playwright, { stdio: 'inherit' });
process.exit(status ?? 1);
