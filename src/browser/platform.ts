import type { Platform } from '../library/runtime.ts';
import { SandboxPool } from '../steps/sandbox/pool.ts';
import type { SpawnThread, Thread, ThreadMessage } from '../steps/sandbox/protocol.ts';
import { clock } from './clock.ts';
import { browserFetch } from './fetch.ts';

/** `advice` is for a worker whose script does not load. */
export function threadOf(
  worker: Worker,
  receive: Parameters<SpawnThread>[0],
  advice: string,
): Thread {
  worker.onmessage = ({ data }: MessageEvent<ThreadMessage>) => receive(data);
  worker.onerror = (event) => {
    // Left alone, the error would travel on as the engine worker's own.
    event.preventDefault();
    const message = `The sandbox stopped: ${event.message || `its script did not load. ${advice}`}`;
    receive({ type: 'threw', message, fatal: true });
  };
  return { send: (job) => worker.postMessage(job), terminate: () => worker.terminate() };
}

/** The engine's ports in a browser, other than its storage. */
export function browserPlatform(spawnThread: SpawnThread): Platform {
  return { sandbox: new SandboxPool(spawnThread), clock, fetch: browserFetch };
}
