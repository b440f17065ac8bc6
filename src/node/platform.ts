import { Worker } from 'node:worker_threads';
import { systemClock } from '../engine/clock.ts';
import { messageOf } from '../flow/errors.ts';
import type { Platform } from '../library/runtime.ts';
import { SandboxPool } from '../steps/sandbox/pool.ts';
import type { SpawnThread } from '../steps/sandbox/protocol.ts';
import { environmentSecrets } from './environment-secrets.ts';
import { nodeFetch } from './fetch.ts';
import { machine } from './machine.ts';

const spawnThread: SpawnThread = (receive) => {
  // The build puts every Node file in one folder.
  const worker = new Worker(new URL(/* @vite-ignore */ './sandbox-thread.js', import.meta.url), {
    stderr: true,
    // Flags of the program, such as --input-type or a loader, are not for this thread.
    execArgv: [],
  });
  worker.on('message', receive);
  // Once it is ready, only a job's time limit keeps the process alive.
  worker.once('message', () => worker.unref());
  worker.on('error', (error) =>
    receive({ type: 'threw', message: `The sandbox crashed: ${messageOf(error)}`, fatal: true }),
  );
  return { send: (job) => worker.postMessage(job), terminate: () => void worker.terminate() };
};

/** The engine's ports in Node, other than its storage. */
export function nodePlatform(): Platform {
  const sandbox = new SandboxPool(spawnThread);
  const secrets = environmentSecrets(process.env);
  return { sandbox, clock: systemClock(setImmediate), fetch: nodeFetch, machine, secrets };
}
