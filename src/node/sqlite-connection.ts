import { openDatabase } from './libsql.ts';

export type SqlValue = string | number | Buffer | null;

interface Statement {
  run(...parameters: unknown[]): unknown;
  all(...parameters: unknown[]): unknown[];
  raw(): Statement;
  safeIntegers(toggle: boolean): Statement;
}

/** What Millrace uses of a `Database` from better-sqlite3 or libsql. */
export interface SqliteDatabase {
  readonly open: boolean;
  readonly inTransaction: boolean;
  exec(sql: string): unknown;
  prepare(sql: string): Statement;
  close(): unknown;
}

const BUSY_TIMEOUT = 10_000;
const SYNCHRONOUS_FULL = 2;

export const isBusy = (error: unknown): boolean =>
  error instanceof Error && 'code' in error && String(error.code).startsWith('SQLITE_BUSY');

/**
 * Text to look rows up by. Half a surrogate pair has no UTF-8, and libsql would store all such
 * halves alike. A key is never read back, since libsql ends a text at its first zero.
 */
export function key(text: string | undefined): SqlValue {
  if (text === undefined) return null;
  return text.isWellFormed() ? text : Buffer.from(text, 'utf16le');
}

/** A connection that Millrace opened, or one that it shares with the program that lent it. */
export class SqliteConnection {
  readonly db: SqliteDatabase;
  private readonly statements = new Map<string, Statement>();
  private readonly isOurs: boolean;
  private isClosed = false;

  constructor(source: string | SqliteDatabase) {
    this.isOurs = typeof source === 'string';
    this.db = typeof source === 'string' ? openDatabase(source) : source;
    if (this.column('PRAGMA busy_timeout')[0] === 0) {
      this.db.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT}`);
    }
  }

  /** With links resolved, so it is the same in every process. Undefined for a database in memory. */
  get file(): string | undefined {
    const [main] = this.rows<[number, string, string]>('PRAGMA database_list');
    return main?.[2] || undefined;
  }

  /** A lent database keeps the journal mode that its program chose. */
  useWal(): void {
    if (!this.isOurs) return;
    // When two processes switch at once, SQLite fails one of them without its busy timeout.
    for (let waited = 0; ; waited += 10) {
      try {
        return void this.db.exec('PRAGMA journal_mode = WAL');
      } catch (error) {
        if (!isBusy(error) || waited >= BUSY_TIMEOUT) throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      }
    }
  }

  /** Returns once the work is on disk. If it throws, nothing is written. */
  write<T>(work: () => T): T {
    if (this.live.inTransaction) {
      throw new Error(
        'Millrace cannot save while your program has a transaction open on the same SQLite connection. Commit it or roll it back first.',
      );
    }
    // Asked each time, because a lender may change it, and given back as it was.
    const [level = 0] = this.column<number>('PRAGMA synchronous');
    const isLax = level < SYNCHRONOUS_FULL;
    if (isLax) this.db.exec(`PRAGMA synchronous = ${SYNCHRONOUS_FULL}`);
    try {
      // Immediate, so that no other process can write between a check and what rests on it.
      return this.transaction('BEGIN IMMEDIATE', work);
    } finally {
      if (isLax) this.db.exec(`PRAGMA synchronous = ${level}`);
    }
  }

  /** All that `work` reads is from one moment. */
  snapshot<T>(work: () => T): T {
    return this.live.inTransaction ? work() : this.transaction('BEGIN', work);
  }

  run(sql: string, ...parameters: SqlValue[]): void {
    this.prepared(sql).run(parameters);
  }

  rows<Row extends unknown[]>(sql: string, ...parameters: SqlValue[]): Row[] {
    return this.prepared(sql).raw().all(parameters) as Row[];
  }

  column<T>(sql: string, ...parameters: SqlValue[]): T[] {
    return this.rows<[T]>(sql, ...parameters).map(([value]) => value);
  }

  /** A lent database stays open. */
  close(): void {
    // A prepared statement would keep the file open.
    this.statements.clear();
    this.isClosed = true;
    if (this.isOurs && this.db.open) this.db.close();
  }

  /** libsql aborts the whole process if a closed database is used. */
  private get live(): SqliteDatabase {
    if (this.isClosed || !this.db.open) throw new Error('The SQLite database is closed.');
    return this.db;
  }

  private transaction<T>(begin: string, work: () => T): T {
    this.db.exec(begin);
    try {
      const result = work();
      this.db.exec('COMMIT');
      return result;
    } finally {
      // After a full disk SQLite has already rolled back.
      if (this.db.inTransaction) this.db.exec('ROLLBACK');
    }
  }

  private prepared(sql: string): Statement {
    const db = this.live;
    const statement = this.statements.get(sql) ?? db.prepare(sql).safeIntegers(false);
    this.statements.set(sql, statement);
    return statement;
  }
}
