import { chromium } from '@playwright/test';
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** @param {string[]} names */
function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** The browser for tests: the one in CHROMIUM_PATH, one on PATH, or Playwright's own. */
export function findChromium() {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !existsSync(chosen))
    throw new Error(`CHROMIUM_PATH is ${chosen}, which does not exist.`);
  const found = chosen || onPath('chromium', 'chromium-browser', 'google-chrome');
  return found ?? [chromium.executablePath()].find(existsSync);
}

/** As root on Debian it comes from apt. Anywhere else Playwright downloads one for this user. */
export function ensureChromium() {
  if (findChromium()) return;
  const useApt = process.getuid?.() === 0 && onPath('apt-get');
  const apt =
    'apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium iproute2';
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  execSync(useApt ? apt : 'npx playwright install chromium', { stdio: 'inherit', env });
}
