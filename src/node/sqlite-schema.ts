import type { SqliteConnection } from './sqlite-connection.ts';

/** Each takes the tables from the version that is its index to the next. `$` is their prefix. */
const MIGRATIONS = [
  `CREATE TABLE $runs (
    id TEXT PRIMARY KEY,
    epoch INTEGER NOT NULL,
    flow TEXT NOT NULL,
    started_at REAL NOT NULL,
    ended_at REAL,
    summary TEXT NOT NULL
  );
  CREATE INDEX $runs_by_flow ON $runs (flow, started_at);
  CREATE INDEX $runs_unfinished ON $runs (started_at) WHERE ended_at IS NULL;
  CREATE TABLE $segments (
    run TEXT NOT NULL,
    first INTEGER NOT NULL,
    entries TEXT NOT NULL,
    PRIMARY KEY (run, first)
  );`,

  `ALTER TABLE $runs ADD COLUMN status TEXT;
  ALTER TABLE $runs ADD COLUMN admitted_at REAL;
  ALTER TABLE $runs ADD COLUMN parent TEXT;
  ALTER TABLE $runs ADD COLUMN owner TEXT;
  UPDATE $runs SET status = json_extract(summary, '$.status');
  CREATE INDEX $runs_by_start ON $runs (started_at);
  CREATE INDEX $runs_by_status ON $runs (status, started_at);
  CREATE INDEX $runs_by_parent ON $runs (parent, started_at) WHERE parent IS NOT NULL;
  CREATE TABLE $messages (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    topic TEXT NOT NULL,
    at REAL NOT NULL,
    message TEXT NOT NULL
  );
  CREATE INDEX $messages_by_topic ON $messages (topic);
  CREATE TABLE $chunks (key TEXT PRIMARY KEY, bytes BLOB NOT NULL);`,
];

/**
 * Millrace's tables in one database. Without a prefix the database is Millrace's own, and its
 * `user_version` is their version. With one it is somebody else's, and the version has a table.
 */
export class SqliteSchema {
  /** What the name of every table and index starts with. */
  readonly prefix: string;
  private isCurrent = false;

  constructor(
    private readonly connection: SqliteConnection,
    tablePrefix?: string,
  ) {
    if (tablePrefix !== undefined && !/^(?!sqlite(_|$))[a-z_]\w*$/i.test(tablePrefix)) {
      throw new Error(
        `${JSON.stringify(tablePrefix)} cannot be a tablePrefix. Use letters, digits and "_", and start with neither a digit nor the word "sqlite".`,
      );
    }
    // The second word keeps clear of tables that another engine made under the same prefix.
    this.prefix = tablePrefix === undefined ? '' : `${tablePrefix}_millrace_`;
  }

  /** Creates the tables, or brings them up to date. Several processes may do so at once. */
  migrate(): void {
    const { connection, prefix } = this;
    const isBehind = this.version() < MIGRATIONS.length;
    connection.useWal();
    if (!isBehind) return;
    connection.write(() => {
      // Read again under the lock: another process may have got here first.
      for (const sql of MIGRATIONS.slice(this.version())) {
        connection.db.exec(sql.replaceAll(/\$(?=\w)/g, prefix));
      }
      connection.db.exec(
        prefix
          ? `CREATE TABLE IF NOT EXISTS ${prefix}schema (version INTEGER NOT NULL);
             DELETE FROM ${prefix}schema;
             INSERT INTO ${prefix}schema VALUES (${MIGRATIONS.length})`
          : `PRAGMA user_version = ${MIGRATIONS.length}`,
      );
    });
  }

  /** A table's full name. Throws unless the tables are there and up to date. */
  table(name: 'runs' | 'segments' | 'messages' | 'chunks'): string {
    this.isCurrent ||= this.version() === MIGRATIONS.length;
    if (this.isCurrent) return this.prefix + name;
    throw new Error(
      `The tables ${this.prefix}* are missing from ${this.place} or out of date. Open it once with autoCreateTables: true.`,
    );
  }

  /** 0 if there are no tables. Throws if they are newer than this Millrace. */
  version(): number {
    const { connection, prefix } = this;
    const exists = 'SELECT 1 FROM sqlite_master WHERE name = ? COLLATE NOCASE';
    if (prefix && connection.column(exists, `${prefix}schema`).length === 0) return 0;
    const sql = prefix ? `SELECT version FROM ${prefix}schema` : 'PRAGMA user_version';
    const [version = 0] = connection.column<number>(sql);
    if (version <= MIGRATIONS.length) return version;
    throw new Error(`${this.place} was written by a newer Millrace. Update to open it.`);
  }

  private get place(): string {
    return this.connection.file ?? ':memory:';
  }
}
