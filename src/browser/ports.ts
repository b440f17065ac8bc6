import { BlobStore } from '../blobs/store.ts';
import type { Ports } from '../engine/ports.ts';
import { catalogue } from '../steps/catalogue.ts';
import { SandboxPool } from '../steps/sandbox/pool.ts';
import type { SpawnThread, ThreadMessage } from '../steps/sandbox/protocol.ts';
import { clock } from './clock.ts';
import type { Database } from './database.ts';
import { IdbChunks } from './idb-chunks.ts';
import { IdbJournal } from './idb-journal.ts';

const spawnThread: SpawnThread = (receive) => {
  const worker = new Worker(new URL('./sandbox.worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<ThreadMessage>) => receive(data);
  worker.onerror = (event) => {
    // Left alone, the error would travel on as the engine worker's own.
    event.preventDefault();
    const message = `The sandbox stopped: ${event.message || 'its script did not load. Reload the app.'}`;
    receive({ type: 'threw', message, fatal: true });
  };
  return { send: (job) => worker.postMessage(job), terminate: () => worker.terminate() };
};

/** The browser never says why a request failed, and its cache could answer in the server's place. */
const fetchAfresh: typeof fetch = (url, options) =>
  fetch(url, { ...options, cache: 'no-store' }).catch((cause: unknown) => {
    const message = navigator.onLine
      ? 'the server is down, or it does not allow calls from web pages (CORS). From a terminal, millrace run has no such limit.'
      : 'this device is offline.';
    throw new Error(message, { cause });
  });

export function browserPorts(database: Database): Ports {
  return {
    catalogue,
    journal: new IdbJournal(database),
    blobs: new BlobStore(new IdbChunks(database)),
    sandbox: new SandboxPool(spawnThread),
    clock,
    fetch: fetchAfresh,
    newId: () => crypto.randomUUID(),
    random: Math.random,
  };
}
