import Database from 'libsql';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { journalSuite } from '../engine/testing/journal-suite.ts';
import { SqliteJournal } from './sqlite-journal.ts';
import { temporaryFolder } from './testing/folder.ts';

describe('a journal in SQLite', () => {
  it.each(Object.entries(journalSuite))('%s', (_, check) => {
    const path = join(temporaryFolder(), 'runs.db');
    return check(() => {
      const journal = new SqliteJournal(path);
      onTestFinished(() => journal.close());
      return journal;
    });
  });

  it('refuses a newer schema, and leaves its file untouched', () => {
    const folder = temporaryFolder();
    const path = join(folder, 'runs.db');
    const newer = new Database(path);
    newer.exec('CREATE TABLE future (a); PRAGMA user_version = 2');
    newer.close();
    const before = readFileSync(path);
    expect(() => new SqliteJournal(path)).toThrow('was written by a newer Millrace');
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(folder)).toEqual(['runs.db']);
  });

  it('rejects calls once it is closed', async () => {
    const journal = new SqliteJournal(join(temporaryFolder(), 'runs.db'));
    await journal.read('a');
    journal.close();
    await expect(journal.read('a')).rejects.toThrow();
    await expect(journal.commit([])).rejects.toThrow();
  });
});
