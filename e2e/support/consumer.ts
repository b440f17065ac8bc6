import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cp, mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { dirname, extname, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from './cli.ts';

const exec = promisify(execFile);

/**
 * Makes a project of the programs in e2e/consumer, with Millrace installed from its tarball. Of
 * other packages it has only Millrace's `dependencies`, and Node's types.
 */
export async function install(folder) {
  const target = join(folder, 'node_modules/millrace');
  await mkdir(target, { recursive: true });
  await cp(join(ROOT, 'e2e/consumer'), folder, { recursive: true });
  await writeFile(join(folder, 'package.json'), '{ "type": "module" }');
  const pack = ['pack', '--ignore-scripts', '--offline', '--json', '--pack-destination', folder];
  const [{ filename }] = JSON.parse((await exec('npm', pack, { cwd: ROOT })).stdout);
  await exec('tar', ['-xzf', join(folder, filename), '-C', target, '--strip-components=1']);
  const { dependencies } = JSON.parse(await readFile(join(target, 'package.json'), 'utf8'));
  for (const name of [...Object.keys(dependencies), '@types/node']) {
    const link = join(folder, 'node_modules', name);
    await mkdir(dirname(link), { recursive: true });
    await symlink(join(ROOT, 'node_modules', name), link);
  }
}

const TYPES = { '.html': 'text/html', '.js': 'text/javascript' };
/** Beside the page's own needs, only what the manual asks for. */
const POLICY = [
  "script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval'",
  "worker-src 'self' blob:",
  'connect-src data: http://127.0.0.1:*',
].join('; ');

/** Serves a folder on loopback as any static host would. */
export async function serveFiles(folder) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const body = await readFile(join(folder, pathname)).catch(() => undefined);
    const type = TYPES[extname(pathname)] ?? 'application/octet-stream';
    response
      .writeHead(body ? 200 : 404, { 'Content-Type': type, 'Content-Security-Policy': POLICY })
      .end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, stop: () => server.close().closeAllConnections() };
}

/** Starts Node in a project. The program must exit by itself. */
export function node(cwd, ...args) {
  // Playwright forces colour, which would get into what programs print.
  const env = { ...process.env, FORCE_COLOR: undefined };
  const running = exec(process.execPath, args, { cwd, env });
  const result = running.then(
    (said) => ({ code: 0, ...said }),
    ({ code, stdout, stderr }) => ({ code, stdout, stderr }),
  );
  return { child: running.child, result };
}
