import { randomUUID } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { BlobStore } from '../blobs/store.ts';
import { systemClock } from '../engine/clock.ts';
import type { Ports } from '../engine/ports.ts';
import { messageOf } from '../flow/errors.ts';
import { catalogue } from '../steps/catalogue.ts';
import { SandboxPool } from '../steps/sandbox/pool.ts';
import type { SpawnThread } from '../steps/sandbox/protocol.ts';
import { DiskChunks } from './disk-chunks.ts';
import { machine } from './machine.ts';
import { SqliteJournal } from './sqlite-journal.ts';

const spawnThread: SpawnThread = (receive) => {
  // The build puts every Node file in one folder.
  const worker = new Worker(new URL(/* @vite-ignore */ './sandbox-thread.js', import.meta.url), {
    stderr: true,
  });
  worker.on('message', receive);
  worker.on('error', (error) =>
    receive({ type: 'threw', message: `The sandbox crashed: ${messageOf(error)}`, fatal: true }),
  );
  return { send: (job) => worker.postMessage(job), terminate: () => void worker.terminate() };
};

/** Node says only "fetch failed", and keeps the reason in `cause`. */
const fetchWithReason: typeof fetch = (...request) =>
  fetch(...request).catch((error: unknown) => {
    const cause = error instanceof Error ? error.cause : undefined;
    throw (cause instanceof AggregateError ? cause.errors[0] : cause) ?? error;
  });

function openJournal(folder: string): SqliteJournal {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return new SqliteJournal(join(folder, 'millrace.db'));
  } catch (cause) {
    throw new Error(
      `Runs cannot be kept in ${folder}: ${messageOf(cause)}\nChoose another folder with --data.`,
      { cause },
    );
  }
}

/** The engine's ports in Node: everything that lasts is kept under one folder. */
export function openPorts(folder: string): Ports & { close(): void } {
  const journal = openJournal(folder);
  const sandbox = new SandboxPool(spawnThread);
  return {
    catalogue,
    journal,
    blobs: new BlobStore(new DiskChunks(join(folder, 'blobs'))),
    sandbox,
    clock: systemClock(setImmediate),
    fetch: fetchWithReason,
    newId: randomUUID,
    random: Math.random,
    machine,
    sharing: { owners: journal.owners(), pollInterval: 200 },
    close() {
      sandbox.close();
      journal.close();
    },
  };
}
