// 'millrace/storage' in a browser. It has the same names as in Node, whose types serve both.
import { JournalStorageAdapter, unavailable } from '../library/storage/adapter.ts';
import type { IndexedDBStorageConfig } from '../library/storage/types.ts';
import { Database } from './database.ts';
import { IdbChunks } from './idb-chunks.ts';
import { IdbJournal } from './idb-journal.ts';
import { LockOwners } from './lock-owners.ts';

export * from '../library/storage/index.ts';

export class IndexedDBStorageAdapter extends JournalStorageAdapter {
  private readonly database: Database;

  /** The workbench's own database is `millrace`, and its engine must not find a program's runs. */
  constructor({ name = 'millrace-library' }: IndexedDBStorageConfig = {}) {
    const database = new Database(name);
    const [journal, chunks] = [new IdbJournal(database), new IdbChunks(database)];
    super({ journal, chunks, owners: new LockOwners() });
    this.database = database;
  }

  override close(): Promise<void> {
    return this.database.close();
  }
}

export class SQLiteStorageAdapter extends JournalStorageAdapter {
  constructor() {
    super(unavailable('SQLiteStorageAdapter needs Node. Use IndexedDBStorageAdapter.'));
  }
}
