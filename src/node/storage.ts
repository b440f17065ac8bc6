// 'millrace/storage' in Node. It has the same names as in a browser, so one set of types serves both.
import { JournalStorageAdapter, unavailable } from '../library/storage/adapter.ts';
import type { IndexedDBStorageConfig } from '../library/storage/types.ts';

export * from '../library/storage/index.ts';
export { SQLiteStorageAdapter } from './sqlite-adapter.ts';

/** Keeps runs in IndexedDB, where all of an origin's tabs and workers share them. Browsers only. */
export const IndexedDBStorageAdapter: new (
  config?: IndexedDBStorageConfig,
) => JournalStorageAdapter = class extends JournalStorageAdapter {
  constructor() {
    super(unavailable('Node has no IndexedDB. Use SQLiteStorageAdapter.'));
  }
};
export type IndexedDBStorageAdapter = JournalStorageAdapter;
