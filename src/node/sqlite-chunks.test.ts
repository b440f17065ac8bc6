import Database from 'libsql';
import { describe } from 'vitest';
import { blobSuite } from '../blobs/testing/blob-suite.ts';
import { SqliteJournal } from './sqlite-journal.ts';

describe('blobs in SQLite', () => {
  blobSuite(() => new SqliteJournal({ db: new Database(':memory:') }).chunks());
});
