import Database from 'libsql';
import { describe, it } from 'vitest';
import { blobSuite } from '../blobs/testing/blob-suite.ts';
import { SqliteJournal } from './sqlite-journal.ts';

describe('blobs in SQLite', () => {
  it.each(Object.keys(blobSuite))('%s', (title) => {
    const db = new Database(':memory:');
    return blobSuite[title](() => new SqliteJournal({ db }).chunks());
  });
});
