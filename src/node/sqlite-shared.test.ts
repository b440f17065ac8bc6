import Database from 'libsql';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { creation, entry } from '../engine/testing/journal-samples.ts';
import { journalSuite } from '../engine/testing/journal-suite.ts';
import { SqliteJournal } from './sqlite-journal.ts';
import { temporaryFolder } from './testing/folder.ts';

const newPath = () => join(temporaryFolder(), 'app.db');
const column = (db, sql) => db.prepare(sql).raw().all().flat();
const names = (db) => column(db, "SELECT name FROM sqlite_master WHERE name NOT LIKE 'sqlite%'");

function connect(path = ':memory:') {
  const db = new Database(path);
  onTestFinished(() => void (db.open && db.close()));
  return db;
}

describe("a journal in a program's own database", () => {
  it.each(Object.entries(journalSuite))('%s', (_, check) => {
    const db = connect().defaultSafeIntegers(true);
    return check(() => new SqliteJournal({ db }));
  });

  it("keeps clear of its version, its journal mode and another engine's tables", async () => {
    const db = connect(newPath());
    const theirs = ['runs', 'workflow_runs', 'workflow_run_steps', 'workflow_events'];
    for (const name of theirs) db.exec(`CREATE TABLE ${name} AS SELECT 'kept' AS a`);
    db.exec('PRAGMA user_version = 41');
    const journal = new SqliteJournal({ db });
    await journal.commit([creation('a')]);
    journal.close();
    expect(names(db).filter((name) => !name.startsWith('workflow_millrace_'))).toEqual(theirs);
    for (const name of theirs) expect(column(db, `SELECT * FROM ${name}`)).toEqual(['kept']);
    expect(column(db, 'PRAGMA user_version')).toEqual([41]);
    expect(column(db, 'PRAGMA journal_mode')).toEqual(['delete']);
  });

  it('keeps the runs of two prefixes apart, opened by connection or by path', async () => {
    const path = newPath();
    await new SqliteJournal({ db: connect(path), tablePrefix: 'one' }).commit([creation('a')]);
    for (const [tablePrefix, entries] of Object.entries({ ONE: [entry('a')], two: [] })) {
      const journal = new SqliteJournal({ path, tablePrefix });
      expect(await journal.read('a')).toEqual(entries);
      journal.close();
    }
  });

  it.each(['', '1st', 'a-b', 'a; DROP TABLE b', 'a\n', 'sqlite', 'SQLite_a'])(
    'refuses the prefix %j',
    (tablePrefix) => {
      const db = connect();
      expect(() => new SqliteJournal({ db, tablePrefix })).toThrow('cannot be a tablePrefix');
      expect(names(db)).toEqual([]);
    },
  );

  it('creates no table when told not to, and works once they are there', async () => {
    const db = connect();
    const journal = new SqliteJournal({ db, autoCreateTables: false });
    await expect(journal.commit([creation('a')])).rejects.toThrow('autoCreateTables: true');
    expect(names(db)).toEqual([]);
    new SqliteJournal({ db });
    expect(await journal.commit([creation('a')])).toEqual([]);
  });

  it.each([true, false])('refuses newer tables, with autoCreateTables %s', (autoCreateTables) => {
    const db = connect();
    new SqliteJournal({ db });
    db.exec('UPDATE workflow_millrace_schema SET version = version + 1');
    expect(() => new SqliteJournal({ db, autoCreateTables })).toThrow('by a newer Millrace');
  });

  it("writes nothing inside the program's transaction, and leaves it open", async () => {
    const db = connect();
    const journal = new SqliteJournal({ db });
    await journal.commit([creation('a')]);
    db.exec('CREATE TABLE mine (a); BEGIN; INSERT INTO mine VALUES (1)');
    const writes = [
      journal.commit([creation('b')]),
      journal.claim('a'),
      journal.post({ id: 'm', topic: 'topic', at: 0, body: null }),
      journal.remove(['a']),
      journal.removeMessages(1),
      journal.chunks().put('key', new Uint8Array(1)),
    ];
    await Promise.all(writes.map((each) => expect(each).rejects.toThrow('has a transaction open')));
    expect(() => new SqliteJournal({ db, tablePrefix: 'b' })).toThrow('has a transaction open');
    expect((await journal.query({ limit: 9 })).total).toBe(1);
    expect(column(db, 'SELECT * FROM mine')).toEqual([1]);
    db.exec('ROLLBACK');
    expect(column(db, 'SELECT * FROM mine')).toEqual([]);
    expect(await journal.commit([creation('b')])).toEqual([]);
  });

  it('syncs its own commits in full, whatever the program has chosen for its own', async () => {
    const db = connect(newPath());
    const journal = new SqliteJournal({ db });
    db.exec('PRAGMA synchronous = OFF');
    const exec = db.exec.bind(db);
    const levels = [];
    vi.spyOn(db, 'exec').mockImplementation((sql) => {
      if (sql === 'COMMIT') levels.push(...column(db, 'PRAGMA synchronous'));
      return exec(sql);
    });
    for (const id of 'ab') await journal.commit([creation(id)]);
    expect([levels, column(db, 'PRAGMA synchronous')]).toEqual([[2, 2], [0]]);
    expect(column(db, 'PRAGMA busy_timeout')[0]).toBeGreaterThan(0);
  });

  it('rejects while another connection locks the file, and goes on afterwards', async () => {
    const path = newPath();
    const [db, other] = [connect(path), connect(path)];
    db.exec('PRAGMA busy_timeout = 1');
    const journal = new SqliteJournal({ db });
    await journal.commit([creation('a')]);
    await journal.read('a');
    for (const lock of ['BEGIN EXCLUSIVE', 'BEGIN; SELECT * FROM sqlite_master']) {
      other.exec(lock);
      await expect(journal.commit([creation('b')])).rejects.toThrow('locked');
      if (lock.endsWith('EXCLUSIVE')) await expect(journal.read('a')).rejects.toThrow('locked');
      other.exec('ROLLBACK');
    }
    expect(await journal.commit([creation('b')])).toEqual([]);
    expect(await journal.read('a')).toEqual([entry('a')]);
  });

  it('rejects calls once the program has closed it', async () => {
    const db = connect();
    const journal = new SqliteJournal({ db });
    db.close();
    await expect(journal.commit([])).rejects.toThrow('is closed');
    await expect(journal.query({ limit: 1 })).rejects.toThrow('is closed');
    expect(() => new SqliteJournal({ db })).toThrow('is closed');
  });

  it('shares its owners among the journals on one database in memory', async () => {
    const db = connect();
    const end = await new SqliteJournal({ db }).owners().hold('ann');
    expect(await new SqliteJournal({ db }).owners().isAlive('ann')).toBe(true);
    await end();
  });
});
