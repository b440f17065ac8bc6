import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Starts the built command line. `result` resolves when it exits. */
export function millrace(args, { cwd = ROOT, dist = `${ROOT}dist`, env = process.env } = {}) {
  const child = spawn(process.execPath, [`${dist}/node/cli.js`, ...args], { cwd, env });
  const said = { stdout: '', stderr: '' };
  child.stdout.on('data', (data) => (said.stdout += data));
  child.stderr.on('data', (data) => (said.stderr += data));
  return { child, said, result: once(child, 'close').then(([code]) => ({ code, ...said })) };
}

/** `millrace serve`. It can be stopped, and started again at the same address. */
export class AppServer {
  url = '';
  private running;

  async start(dist?) {
    const port = this.url ? new URL(this.url).port : '0';
    this.running = millrace(['serve', '--port', port], { dist });
    const exited = this.running.result.then(({ stderr }) => [new Error(stderr)]);
    const [line] = await Promise.race([
      once(createInterface(this.running.child.stdout), 'line'),
      exited,
    ]);
    if (line instanceof Error) throw line;
    this.url = line;
  }

  async stop() {
    this.running.child.kill('SIGKILL');
    await this.running.result;
  }
}
