import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cp, mkdir, readdir, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT } from './support/cli.ts';
import { expect, test } from './support/test.ts';

test.use({ serviceWorkers: 'allow' });

/** The sources without a build. Tests have no registry, so the installed packages are lent to it. */
async function checkout(folder) {
  const left = new Set(['.git', 'node_modules', 'dist', 'test-results']);
  for (const name of await readdir(ROOT)) {
    if (!left.has(name)) await cp(join(ROOT, name), join(folder, name), { recursive: true });
  }
  await mkdir(join(folder, 'node_modules'));
  for (const name of await readdir(join(ROOT, 'node_modules'))) {
    await symlink(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
}

test('npm start builds and serves the app with its signalling endpoint, and prints the URL', async ({
  folder,
  ann,
}) => {
  const cwd = join(folder, 'checkout');
  await checkout(cwd);
  const npm = spawn('npm', ['start', '--', '--port', '0'], {
    cwd,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const closed = once(npm, 'close');
  try {
    let url;
    for await (url of createInterface(npm.stdout)) if (url.startsWith('http')) break;
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);

    const app = await ann.open(url);
    await app.run('Succeeded');
    await app.button('Share').click();
    await expect(app.page.getByText('Nobody else is here now.')).toBeVisible();
  } finally {
    process.kill(-npm.pid, 'SIGKILL');
    npm.stdout.resume();
    await closed;
  }
});
