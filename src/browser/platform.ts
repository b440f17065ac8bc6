import type { Platform } from '../library/runtime.ts';
import { SandboxPool } from '../steps/sandbox/pool.ts';
import type { SpawnThread, Thread, ThreadMessage } from '../steps/sandbox/protocol.ts';
import { clock } from './clock.ts';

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

/** The browser never says why a request failed, and its cache could answer in the server's place. */
const fetchAfresh: typeof fetch = (url, options) =>
  fetch(url, { ...options, cache: 'no-store' }).catch((cause: unknown) => {
    const message = navigator.onLine
      ? 'the server is down, or it does not allow calls from web pages (CORS). From a terminal, millrace run has no such limit.'
      : 'this device is offline.';
    throw new Error(message, { cause });
  });

/** The engine's ports in a browser, other than its storage. */
export function browserPlatform(spawnThread: SpawnThread): Platform {
  return { sandbox: new SandboxPool(spawnThread), clock, fetch: fetchAfresh };
}
