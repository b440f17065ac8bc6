import { messageOf } from '../flow/errors.ts';
import { JournalStorageAdapter, statsOf, unavailable } from '../library/storage/adapter.ts';
import { invalidOption } from '../library/storage/paging.ts';
import type { SQLiteStorageConfig, StorageStats } from '../library/storage/types.ts';
import { SqliteJournal, type SharedDatabase } from './sqlite-journal.ts';

function open(config: SQLiteStorageConfig): SqliteJournal {
  const { db, path, ...options } = Object(config) as Partial<Record<string, unknown>>;
  const isDatabase = typeof (Object(db) as { prepare?: unknown }).prepare === 'function';
  if (!isDatabase && (typeof path !== 'string' || path === '')) {
    unavailable('SQLiteStorageAdapter needs { path }, or { db } from better-sqlite3 or libsql.');
  }
  try {
    return new SqliteJournal({ ...options, ...(isDatabase ? { db } : { path }) } as SharedDatabase);
  } catch (error) {
    const place = isDatabase ? 'this database' : String(path);
    return unavailable(`Runs cannot be kept in ${place}: ${messageOf(error)}`);
  }
}

/** Keeps runs, events and files in one SQLite database, which several processes may share. */
export class SQLiteStorageAdapter extends JournalStorageAdapter {
  private readonly journal: SqliteJournal;

  constructor(config: SQLiteStorageConfig) {
    const journal = open(config);
    super({ journal, chunks: journal.chunks(), owners: journal.owners() });
    this.journal = journal;
  }

  /** Runs the program's own statements in one transaction, and undoes them if `work` throws. */
  transactionSync<T>(work: () => T): T {
    const { db } = this.journal;
    if (!db.open) unavailable('The SQLite database is closed.');
    // A savepoint is a transaction that may also be nested.
    db.exec('SAVEPOINT millrace');
    try {
      const result = work();
      if (result instanceof Promise) {
        throw invalidOption('transactionSync cannot wait. Give it a function that is not async.');
      }
      db.exec('RELEASE millrace');
      return result;
    } catch (error) {
      // Some failures end the transaction by themselves.
      if (db.inTransaction) db.exec('ROLLBACK TO millrace; RELEASE millrace');
      throw error;
    }
  }

  getStats(): StorageStats {
    return statsOf(this.journal.journals());
  }

  /** Closes a database that it opened. One that it was given stays open. */
  override close(): void {
    this.journal.close();
  }
}
