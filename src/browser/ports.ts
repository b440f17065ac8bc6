import { BlobStore } from '../blobs/store.ts';
import type { Ports } from '../engine/ports.ts';
import { catalogue } from '../steps/catalogue.ts';
import type { SpawnThread } from '../steps/sandbox/protocol.ts';
import type { Database } from './database.ts';
import { IdbChunks } from './idb-chunks.ts';
import { IdbJournal } from './idb-journal.ts';
import { IdbSecrets } from './idb-secrets.ts';
import { browserPlatform, threadOf } from './platform.ts';

const spawnThread: SpawnThread = (receive) => {
  const worker = new Worker(new URL('./sandbox.worker.ts', import.meta.url), { type: 'module' });
  return threadOf(worker, receive, 'Reload the app.');
};

export function browserPorts(database: Database): Ports {
  return {
    catalogue,
    journal: new IdbJournal(database),
    blobs: new BlobStore(new IdbChunks(database)),
    ...browserPlatform(spawnThread),
    secrets: new IdbSecrets(database),
    newId: () => crypto.randomUUID(),
    random: Math.random,
  };
}
