import {
  openDB,
  type DBSchema,
  type IDBPDatabase,
  type IDBPTransaction,
  type StoreNames,
} from 'idb';
import type { Bytes } from '../blobs/hash.ts';
import type { RunSummary } from '../engine/journal-store.ts';
import type { JsonObject } from '../flow/json.ts';
import type { Command } from './run-protocol.ts';

const VERSION = 1;

export interface WorkspaceRecord {
  id: string;
  /** A copy, so that workspaces can be listed without loading them. */
  name: string;
  openedAt: number;
  /** The flow that was open last. */
  flow?: string;
  /** Set once the workspace is shared. */
  secret?: string;
}

/** What this device gives to runs of one flow. It is not part of the shared document. */
export interface GivenRecord {
  input: JsonObject;
  variables: JsonObject;
}

interface Schema extends DBSchema {
  /** One for each commit, shared by all runs in it: records, not bytes, are what IndexedDB is slow at. */
  segments: {
    key: number;
    value: { runs: string[]; entries: string[] };
    indexes: { run: string };
  };
  runs: {
    key: string;
    value: { epoch: number; summary: RunSummary; unfinishedSince?: number };
    indexes: { flow: [string, number]; unfinished: number };
  };
  commands: { key: number; value: Command };
  chunks: { key: string; value: Bytes };
  workspaces: { key: string; value: WorkspaceRecord };
  /** Keyed by workspace and position in its log. */
  updates: { key: [string, number]; value: Uint8Array };
  given: { key: string; value: GivenRecord };
}

type Store = StoreNames<Schema>;

function createStores(db: IDBPDatabase<Schema>): void {
  db.createObjectStore('segments', { autoIncrement: true }).createIndex('run', 'runs', {
    multiEntry: true,
  });
  const runs = db.createObjectStore('runs', { keyPath: 'summary.id' });
  runs.createIndex('flow', ['summary.flow', 'summary.startedAt']);
  runs.createIndex('unfinished', 'unfinishedSince');
  db.createObjectStore('commands', { autoIncrement: true });
  db.createObjectStore('chunks');
  db.createObjectStore('workspaces', { keyPath: 'id' });
  db.createObjectStore('updates');
  db.createObjectStore('given');
}

/** The app's one IndexedDB database. If the browser closes it, the next use opens it again. */
export class Database {
  private connection: Promise<IDBPDatabase<Schema>> | undefined;

  constructor(private readonly name = 'millrace') {}

  open(): Promise<IDBPDatabase<Schema>> {
    const forget = () => (this.connection = undefined);
    this.connection ??= openDB<Schema>(this.name, VERSION, {
      upgrade: createStores,
      terminated: forget,
      // A newer Millrace wants to upgrade it.
      blocking: (_from, _to, event) => {
        (event.target as IDBDatabase).close();
        forget();
      },
    }).catch((error: unknown) => {
      forget();
      if (!(error instanceof DOMException && error.name === 'VersionError')) throw error;
      throw new Error('The data in this browser belongs to a newer Millrace. Reload to update.');
    });
    return this.connection;
  }

  /** Resolves once the transaction is on disk. If `work` throws, nothing is written. */
  async write<Stores extends Store[], T>(
    stores: [...Stores],
    work: (transaction: IDBPTransaction<Schema, Stores, 'readwrite'>) => Promise<T>,
  ): Promise<T> {
    const db = await this.open();
    const transaction = db.transaction<Stores, 'readwrite'>(stores, 'readwrite', {
      durability: 'strict',
    });
    try {
      const [result] = await Promise.all([work(transaction), transaction.done]);
      return result;
    } catch (error) {
      const cause = transaction.error ?? error;
      try {
        transaction.abort();
      } catch {
        // It had ended by itself.
      }
      const isFull = cause instanceof DOMException && cause.name === 'QuotaExceededError';
      throw isFull ? new Error("The browser's storage for Millrace is full.", { cause }) : cause;
    }
  }
}
