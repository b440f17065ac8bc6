import Database from 'libsql';
import { describe, expect, it, onTestFinished } from 'vitest';
import { addition, entry, ids } from '../engine/testing/journal-samples.ts';
import { SqliteJournal } from './sqlite-journal.ts';
import { temporaryFolder } from './testing/folder.ts';
import { restoreReleased } from './testing/released-folder.ts';
import { storageProcesses } from './testing/storage-process.ts';

function connect(path) {
  const db = new Database(path);
  onTestFinished(() => void db.close());
  return { db, column: (sql, ...values) => db.prepare(sql).raw().all(values).flat() };
}

function open(path) {
  const journal = new SqliteJournal(path);
  onTestFinished(() => journal.close());
  return journal;
}

describe('a database of version 1', () => {
  it('opens with every run and entry', async () => {
    const path = restoreReleased(temporaryFolder());
    const { column } = connect(path);
    const parsed = (...query) => column(...query).flatMap((text) => JSON.parse(text));
    const runs = parsed('SELECT summary FROM runs').map((summary) => ({
      summary,
      entries: parsed('SELECT entries FROM segments WHERE run = ? ORDER BY first', summary.id),
    }));
    expect(runs.map(({ entries }) => entries.length)).toEqual([9, 5, 7]);

    const journal = open(path);
    expect(column('PRAGMA user_version')).toEqual([2]);
    for (const { summary, entries } of runs) {
      expect(await journal.find(summary.id)).toEqual({ summary, epoch: 1 });
      expect(await journal.read(summary.id)).toEqual(entries);
      const found = await journal.query({ statuses: [summary.status], limit: 9 });
      expect(found).toEqual({ items: [summary], total: 1 });
    }
    expect(ids(await journal.unfinished())).toEqual(['waiting', 'posting']);
    expect(await journal.list('Before the upgrade', 9)).toHaveLength(3);
  });

  it('lets a run be taken over and go on', async () => {
    const journal = open(restoreReleased(temporaryFolder()));
    const epoch = await journal.claim('waiting', { owner: 'ann', ifEpoch: 1 });
    expect(await journal.commit([addition('waiting', 5, ['more'], { epoch })])).toEqual([]);
    expect((await journal.read('waiting')).slice(5)).toEqual([entry('more')]);
  });

  it('is migrated once when several processes open it at once', async () => {
    const children = await storageProcesses(3);
    for (let round = 0; round < 5; round++) {
      const path = restoreReleased(temporaryFolder());
      await Promise.all(children.map((child, at) => child.call('create', path, `run ${at}`)));
      expect((await open(path).query({ limit: 0 })).total).toBe(6);
    }
  });

  it('stays as it was if its migration fails half way', () => {
    const path = restoreReleased(temporaryFolder());
    const { db, column } = connect(path);
    db.exec('CREATE TABLE messages (a)');
    const before = column('SELECT sql FROM sqlite_master');
    expect(() => new SqliteJournal(path)).toThrow('messages already exists');
    expect(column('SELECT sql FROM sqlite_master')).toEqual(before);
    expect(column('PRAGMA user_version')).toEqual([1]);
  });
});
