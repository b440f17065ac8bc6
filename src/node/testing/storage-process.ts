import { fork } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { onTestFinished } from 'vitest';
import { temporaryFolder } from './folder.ts';

const near = (path) => fileURLToPath(new URL(path, import.meta.url));

async function start(script) {
  const child = fork(script, { execArgv: ['--expose-gc'] });
  const exited = once(child, 'exit');
  const kill = async () => void (child.kill('SIGKILL'), await exited);
  onTestFinished(kill);
  const answer = async () => {
    const died = exited.then(() => [{ error: 'The process ended.' }]);
    const [{ value, error }] = await Promise.race([once(child, 'message'), died]);
    if (error) throw new Error(error);
    return value;
  };
  await answer();
  return { kill, call: (...call) => (child.send(call), answer()) };
}

/** Real processes that run `storage-child.ts`. They are killed when the test ends. */
export async function storageProcesses(count) {
  const outDir = temporaryFolder();
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    build: {
      ssr: near('storage-child.ts'),
      outDir,
      rolldownOptions: { output: { entryFileNames: 'child.mjs' } },
    },
  });
  symlinkSync(near('../../../node_modules'), join(outDir, 'node_modules'), 'junction');
  return Promise.all(Array.from({ length: count }, () => start(join(outDir, 'child.mjs'))));
}
