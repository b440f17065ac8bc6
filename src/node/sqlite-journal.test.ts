import Database from 'libsql';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { addition, creation, entry } from '../engine/testing/journal-samples.ts';
import { journalSuite } from '../engine/testing/journal-suite.ts';
import { SqliteJournal } from './sqlite-journal.ts';
import { temporaryFolder } from './testing/folder.ts';
import { storageProcesses } from './testing/storage-process.ts';

const newPath = () => join(temporaryFolder(), 'runs.db');

function open(source) {
  const journal = new SqliteJournal(source);
  onTestFinished(() => journal.close());
  return journal;
}

describe('a journal in SQLite', () => {
  it.each(Object.entries(journalSuite))('%s', (_, check) => {
    const path = newPath();
    return check(() => open(path));
  });

  it('gives every journal without a promise', async () => {
    const journal = open(':memory:');
    await journal.commit([creation('a'), creation('b\0'), addition('a', 1, ['more'])]);
    expect([...journal.journals()]).toEqual([['a', 'more'].map(entry), [entry('b\0')]]);
  });

  it('is created once when several processes open it at once', async () => {
    const children = await storageProcesses(3);
    for (let round = 0; round < 10; round++) {
      const source = round % 2 ? newPath() : { path: newPath() };
      await Promise.all(children.map((child, at) => child.call('create', source, `run ${at}`)));
      expect(await open(source).unfinished()).toHaveLength(3);
    }
  });

  it('knows the same owners by any path to its file', async () => {
    const [path, link] = [newPath(), newPath()];
    const end = await open(path).owners().hold('ann');
    symlinkSync(path, link);
    expect(await open(link).owners().isAlive('ann')).toBe(true);
    expect(readdirSync(`${path}-owners`)).toHaveLength(2);
    await end();
  });

  it('refuses a newer schema, and leaves its file untouched', () => {
    const folder = temporaryFolder();
    const path = join(folder, 'runs.db');
    const newer = new Database(path);
    newer.exec('CREATE TABLE future (a); PRAGMA user_version = 3');
    newer.close();
    const before = readFileSync(path);
    expect(() => new SqliteJournal(path)).toThrow('was written by a newer Millrace');
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(folder)).toEqual(['runs.db']);
  });

  it('rejects calls once it is closed', async () => {
    const journal = open(newPath());
    await journal.read('a');
    journal.close();
    await expect(journal.read('a')).rejects.toThrow('is closed');
    await expect(journal.commit([])).rejects.toThrow('is closed');
  });
});
