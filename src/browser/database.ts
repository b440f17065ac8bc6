import {
  openDB,
  type DBSchema,
  type IDBPDatabase,
  type IDBPTransaction,
  type StoreNames,
} from 'idb';
import type { Bytes } from '../blobs/hash.ts';
import type { Message, RunRecord } from '../engine/journal-store.ts';
import type { RunStatus } from '../engine/journal.ts';
import type { JsonObject } from '../flow/json.ts';
import type { Retention } from '../library/storage/types.ts';
import type { Command } from './run-protocol.ts';

const VERSION = 3;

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

export interface SecretRecord {
  name: string;
  version: number;
  origins: string[];
  heldFrom?: string;
  /** The value in UTF-8, encrypted with AES-GCM. */
  bytes: ArrayBuffer;
  key: CryptoKey;
  iv: Bytes;
}

export interface Schema extends DBSchema {
  /** One for each commit, shared by all runs in it: records, not bytes, are what IndexedDB is slow at. */
  segments: {
    key: number;
    value: { runs: string[]; entries: string[] };
    indexes: { run: string };
  };
  runs: {
    key: string;
    value: RunRecord;
    /** Each ends with `startedAt`. They are few, since an index entry costs as a record does. */
    indexes: {
      status: [RunStatus, number];
      flow: [string, RunStatus, number];
      parent: [string, RunStatus, number];
    };
  };
  /** Keyed by `seq`. */
  messages: { key: number; value: Message; indexes: { id: string; topic: string; at: number } };
  commands: { key: number; value: Command };
  chunks: { key: string; value: Bytes };
  /** Beside each chunk, so that listing need not load it. Version 2 recorded no time. */
  chunkFacts: { key: string; value: { size: number; createdAt?: number } };
  secrets: { key: string; value: SecretRecord };
  workspaces: { key: string; value: WorkspaceRecord };
  /** Keyed by workspace and position in its log. */
  updates: { key: [string, number]; value: Uint8Array };
  given: { key: string; value: GivenRecord };
  /** This device's, where the engine's worker can read them. */
  settings: { key: 'maxConcurrency' | keyof Retention; value: number };
}

type Store = StoreNames<Schema>;

type Upgrade = IDBPTransaction<Schema, Store[], 'versionchange'>;

function upgrade(db: IDBPDatabase<Schema>, from: number, transaction: Upgrade): void {
  if (from === 0) {
    db.createObjectStore('segments', { autoIncrement: true }).createIndex('run', 'runs', {
      multiEntry: true,
    });
    db.createObjectStore('runs', { keyPath: 'summary.id' });
    db.createObjectStore('commands', { autoIncrement: true });
    db.createObjectStore('chunks');
    db.createObjectStore('workspaces', { keyPath: 'id' });
    db.createObjectStore('updates');
    db.createObjectStore('given');
  }
  if (from < 2) toVersion2(db, transaction);
  db.createObjectStore('chunkFacts');
  db.createObjectStore('secrets', { keyPath: 'name' });
}

/** It changes no record: it has other indexes of runs, messages and settings. */
function toVersion2(db: IDBPDatabase<Schema>, transaction: Upgrade): void {
  const runs = transaction.objectStore('runs');
  for (const name of [...runs.indexNames]) runs.deleteIndex(name);
  const tail = ['summary.status', 'summary.startedAt'];
  runs.createIndex('status', tail);
  runs.createIndex('flow', ['summary.flow', ...tail]);
  runs.createIndex('parent', ['summary.parent', ...tail]);
  const messages = db.createObjectStore('messages', { autoIncrement: true });
  messages.createIndex('id', 'id', { unique: true });
  messages.createIndex('topic', 'topic');
  messages.createIndex('at', 'at');
  db.createObjectStore('settings');
}

const isOurs = ({ objectStoreNames }: IDBPDatabase<Schema>) =>
  objectStoreNames.contains('segments') && objectStoreNames.contains('runs');

/** An IndexedDB database that is all Millrace's. Once closed, by anyone, the next use opens it again. */
export class Database {
  private connection: Promise<IDBPDatabase<Schema>> | undefined;

  constructor(readonly name = 'millrace') {}

  open(): Promise<IDBPDatabase<Schema>> {
    if (this.connection) return this.connection;
    const forget = () => {
      if (this.connection === connection) this.connection = undefined;
    };
    const connection = this.connect(forget);
    connection.catch(forget);
    return (this.connection = connection);
  }

  /** Transactions that have begun still complete. */
  async close(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    (await connection?.catch(() => undefined))?.close();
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

  private async connect(onClosed: () => void): Promise<IDBPDatabase<Schema>> {
    const foreign = new Error(
      `The IndexedDB database "${this.name}" belongs to another program. Give Millrace a name of its own.`,
    );
    let refusal: Error | undefined;
    const db = await openDB<Schema>(this.name, VERSION, {
      upgrade(old, from, _to, transaction) {
        // A failed upgrade is told by the opening too.
        transaction.done.catch(() => undefined);
        if (from > 0 && !isOurs(old)) refusal = foreign;
        if (refusal) transaction.abort();
        else upgrade(old, from, transaction);
      },
      terminated: onClosed,
      // A newer Millrace wants to upgrade it.
      blocking(_from, _to, event) {
        (event.target as IDBDatabase).close();
        onClosed();
      },
    }).catch((error: unknown) => {
      if (!(error instanceof DOMException && error.name === 'VersionError')) throw refusal ?? error;
      throw new Error('The data in this browser belongs to a newer Millrace. Reload to update.');
    });
    if (isOurs(db)) return db;
    db.close();
    throw foreign;
  }
}
