import Database from 'libsql';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { adapterSuite } from '../library/testing/adapter-suite.ts';
import { testEngine } from '../library/testing/engine.ts';
import { runSteps, step } from '../library/testing/workflows.ts';
import { IndexedDBStorageAdapter, SQLiteStorageAdapter } from './storage.ts';
import { temporaryFolder } from './testing/folder.ts';

const engineOn = (config) => testEngine({ storage: new SQLiteStorageAdapter(config) });

it.each(Object.entries(adapterSuite))('%s', async (_, check) => {
  const path = join(temporaryFolder(), 'runs.db');
  await check(engineOn({ path }), () => engineOn({ path }));
});

it('keeps apart two prefixes in a database that it was lent, and leaves that open', async () => {
  const db = new Database(':memory:');
  const [ours, theirs] = [engineOn({ db }), engineOn({ db, tablePrefix: 'other' })];
  await runSteps(ours, [step('a')]);
  expect(ours.getStorage().getStats()).toEqual({ runs: 1, steps: 1, events: 5 });
  expect(theirs.getStorage().getStats().runs).toBe(0);
  await ours.shutdown();
  expect(new SQLiteStorageAdapter({ db }).getStats().runs).toBe(1);
});

it('creates no tables when told not to, and says that they are missing', async () => {
  const engine = engineOn({ db: new Database(':memory:'), autoCreateTables: false });
  await expect(engine.initialize()).rejects.toThrow('autoCreateTables: true');
  await expect(runSteps(engine, [])).rejects.toThrow('autoCreateTables: true');
});

it("commits or undoes a program's statements together, also when nested", () => {
  const db = new Database(':memory:');
  const storage = new SQLiteStorageAdapter({ db });
  db.exec('CREATE TABLE mine (n)');
  const add = (n) => db.exec(`INSERT INTO mine VALUES (${n})`);
  const broken = () => {
    add(2);
    throw new Error('broke');
  };
  const result = storage.transactionSync(() => {
    add(1);
    expect(() => storage.transactionSync(broken)).toThrow('broke');
    return 'kept';
  });
  expect(() => storage.transactionSync(async () => add(3))).toThrow('not async');
  expect([result, db.inTransaction]).toEqual(['kept', false]);
  expect(db.prepare('SELECT n FROM mine').raw().all()).toEqual([[1]]);
});

it.each([
  [undefined, 'needs { path }, or { db }'],
  [{ db: 'runs.db' }, 'needs { path }, or { db }'],
  [{ path: ':memory:', tablePrefix: 'a; DROP' }, 'cannot be a tablePrefix'],
])('refuses the configuration %j', (config, message) => {
  expect(() => new SQLiteStorageAdapter(config)).toThrow(message);
});

it('names a file that it cannot open', () => {
  const path = join(temporaryFolder(), 'no', 'runs.db');
  expect(() => new SQLiteStorageAdapter({ path })).toThrow(`Runs cannot be kept in ${path}`);
});

it('points a Node program from IndexedDB to SQLite', () => {
  expect(() => new IndexedDBStorageAdapter()).toThrow('Use SQLiteStorageAdapter');
});
