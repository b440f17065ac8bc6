import Database from 'libsql';
import {
  accepts,
  type Append,
  type JournalStore,
  type RunSummary,
} from '../engine/journal-store.ts';
import type { Entry } from '../engine/journal.ts';

const SCHEMA_VERSION = 1;

const SCHEMA = `
  CREATE TABLE runs (
    id TEXT PRIMARY KEY,
    epoch INTEGER NOT NULL,
    flow TEXT NOT NULL,
    started_at REAL NOT NULL,
    ended_at REAL,
    summary TEXT NOT NULL
  );
  CREATE INDEX runs_by_flow ON runs (flow, started_at);
  CREATE INDEX runs_unfinished ON runs (started_at) WHERE ended_at IS NULL;
  CREATE TABLE segments (
    run TEXT NOT NULL,
    first INTEGER NOT NULL,
    entries TEXT NOT NULL,
    PRIMARY KEY (run, first)
  );
  PRAGMA user_version = ${SCHEMA_VERSION};
`;

/** Journals in one SQLite file, which several processes may have open. */
export class SqliteJournal implements JournalStore {
  private readonly db: Database.Database;
  private readonly statements = new Map<string, Database.Statement>();

  constructor(path: string) {
    this.db = new Database(path);
    const version = () => this.column<number>('PRAGMA user_version')[0] ?? 0;
    this.db.exec('PRAGMA busy_timeout = 10000');
    if (version() > SCHEMA_VERSION) {
      this.db.close();
      throw new Error(`${path} was written by a newer Millrace. Update to open it.`);
    }
    this.db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    this.transaction(() => version() === 0 && this.db.exec(SCHEMA));
  }

  commit(appends: Append[]): Promise<string[]> {
    return promised(() =>
      this.transaction(() =>
        appends.filter((each) => !this.append(each)).map(({ runId }) => runId),
      ),
    );
  }

  claim(runId: string): Promise<number | undefined> {
    const sql = 'UPDATE runs SET epoch = epoch + 1 WHERE id = ? RETURNING epoch';
    return promised(() => this.column<number>(sql, runId)[0]);
  }

  read(runId: string): Promise<Entry[]> {
    const sql = 'SELECT entries FROM segments WHERE run = ? ORDER BY first';
    return promised(() => this.parsed<Entry[]>(sql, runId).flat());
  }

  list(flow: string, limit: number): Promise<RunSummary[]> {
    const sql = 'SELECT summary FROM runs WHERE flow = ? ORDER BY started_at DESC, id DESC LIMIT ?';
    return promised(() => this.parsed(sql, flow, limit));
  }

  unfinished(): Promise<RunSummary[]> {
    const sql = 'SELECT summary FROM runs WHERE ended_at IS NULL ORDER BY started_at, id';
    return promised(() => this.parsed(sql));
  }

  close(): void {
    // A prepared statement would keep the connection open.
    this.statements.clear();
    this.db.close();
  }

  private append(append: Append): boolean {
    const { runId, epoch, from, entries, summary } = append;
    const [held] = this.column<number>('SELECT epoch FROM runs WHERE id = ?', runId);
    if (!accepts(append, held)) return false;
    this.prepared('INSERT INTO segments VALUES (?, ?, ?)').run([
      runId,
      from,
      JSON.stringify(entries),
    ]);
    if (summary) {
      const { flow, startedAt, endedAt = null } = summary;
      const row = [runId, epoch, flow, startedAt, endedAt, JSON.stringify(summary)];
      this.prepared('INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?)').run(row);
    }
    return true;
  }

  /** Immediate, so that no other process can raise an epoch between its check and the write. */
  private transaction<T>(work: () => T): T {
    this.db.exec('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.db.exec('COMMIT');
      return result;
    } finally {
      // After a full disk SQLite has already rolled back.
      if (this.db.inTransaction) this.db.exec('ROLLBACK');
    }
  }

  private prepared(sql: string): Database.Statement {
    const statement = this.statements.get(sql) ?? this.db.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  private column<T>(sql: string, ...parameters: (string | number)[]): T[] {
    return (this.prepared(sql).raw().all(parameters) as [T][]).map(([value]) => value);
  }

  private parsed<T>(sql: string, ...parameters: (string | number)[]): T[] {
    return this.column<string>(sql, ...parameters).map((text) => JSON.parse(text) as T);
  }
}

/** libsql is synchronous, but the port's callers expect a rejection, not a throw. */
function promised<T>(work: () => T): Promise<T> {
  return new Promise((resolve) => resolve(work()));
}
