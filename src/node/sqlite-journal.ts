import type { ChunkStore } from '../blobs/chunks.ts';
import { MemoryHolds } from '../blobs/holds.ts';
import type {
  Append,
  JournalStore,
  Message,
  MessageQuery,
  Owners,
  PostedMessage,
  RunQuery,
  RunRecord,
  RunSummary,
} from '../engine/journal-store.ts';
import type { Entry } from '../engine/journal.ts';
import { MemoryOwners } from '../engine/memory-journal.ts';
import { promised } from '../engine/promised.ts';
import { FileHolds } from './file-holds.ts';
import { FileOwners } from './file-owners.ts';
import { SqliteChunks } from './sqlite-chunks.ts';
import { key, SqliteConnection, type SqliteDatabase } from './sqlite-connection.ts';
import { whereMessages } from './sqlite-filters.ts';
import { SqliteRuns } from './sqlite-runs.ts';
import { SqliteSchema } from './sqlite-schema.ts';

/** A database that Millrace shares with a program's own tables. */
export type SharedDatabase = ({ db: SqliteDatabase } | { path: string }) & {
  /** `workflow` if left out. */
  tablePrefix?: string;
  /** If false, tables are neither created nor migrated, and calls fail until they are there. */
  autoCreateTables?: boolean;
};

/** One for all, since several journals may be given the same database in memory. */
const memoryOwners = new MemoryOwners();
const memoryHolds = new WeakMap<SqliteDatabase, MemoryHolds>();

/** Journals in one SQLite database, which several processes may have open. */
export class SqliteJournal implements JournalStore {
  private readonly sql: SqliteConnection;
  private readonly schema: SqliteSchema;
  private readonly runs: SqliteRuns;
  private fileHolds: FileHolds | undefined;

  /** A bare path names a file that is all Millrace's own. */
  constructor(source: string | SharedDatabase) {
    const isOwn = typeof source === 'string';
    this.sql = new SqliteConnection(isOwn ? source : 'db' in source ? source.db : source.path);
    try {
      this.schema = new SqliteSchema(
        this.sql,
        isOwn ? undefined : (source.tablePrefix ?? 'workflow'),
      );
      if (isOwn || source.autoCreateTables !== false) this.schema.migrate();
      else this.schema.version();
    } catch (error) {
      this.sql.close();
      throw error;
    }
    this.runs = new SqliteRuns(this.sql, this.schema);
  }

  /** The database that it was given, or that it opened. */
  get db(): SqliteDatabase {
    return this.sql.db;
  }

  /** Tells which of the engines that use this database are alive. */
  owners(): Owners {
    const { file } = this.sql;
    return file === undefined ? memoryOwners : new FileOwners(`${file}-owners`);
  }

  /** Keeps blobs in this database too. */
  chunks(): ChunkStore {
    const { file, db } = this.sql;
    if (file !== undefined) this.fileHolds ??= new FileHolds(`${file}-owners/holds`);
    const holds = this.fileHolds ?? memoryHolds.get(db) ?? new MemoryHolds();
    if (holds instanceof MemoryHolds) memoryHolds.set(db, holds);
    return new SqliteChunks(this.sql, this.schema, holds);
  }

  commit(appends: Append[]): Promise<string[]> {
    return this.write(() =>
      appends.filter((each) => !this.runs.append(each)).map(({ runId }) => runId),
    );
  }

  claim(
    runId: string,
    { owner, ifEpoch }: { owner?: string; ifEpoch?: number } = {},
  ): Promise<number | undefined> {
    return this.write(() => this.runs.claim(runId, owner, ifEpoch));
  }

  read(runId: string): Promise<Entry[]> {
    return promised(() => this.runs.entries(runId));
  }

  find(runId: string): Promise<RunRecord | undefined> {
    return promised(() => this.runs.find(runId));
  }

  list(flow: string, limit: number): Promise<RunSummary[]> {
    return promised(() => this.runs.page({ flow, limit }));
  }

  query(query: RunQuery): Promise<{ items: RunSummary[]; total: number }> {
    const read = () => ({ items: this.runs.page(query), total: this.runs.count(query) });
    return promised(() => this.sql.snapshot(read));
  }

  unfinished(): Promise<RunSummary[]> {
    return promised(() => this.runs.unfinished());
  }

  post(message: Message): Promise<void> {
    return this.write(() => {
      const sql = `INSERT INTO ${this.log} (id, topic, at, message) VALUES (?, ?, ?, ?)
        ON CONFLICT (id) DO NOTHING`;
      this.sql.run(sql, key(message.id), key(message.topic), message.at, JSON.stringify(message));
    });
  }

  messages(query: MessageQuery): Promise<PostedMessage[]> {
    return promised(() => {
      const { sql, values } = whereMessages(query);
      return this.sql
        .rows<[number, string]>(
          `SELECT seq, message FROM ${this.log} ${sql} ORDER BY seq`,
          ...values,
        )
        .map(([seq, text]) => ({ ...(JSON.parse(text) as Message), seq }));
    });
  }

  lastMessage(): Promise<number> {
    return promised(
      () => this.sql.column<number | null>(`SELECT max(seq) FROM ${this.log}`)[0] ?? 0,
    );
  }

  remove(runIds: string[]): Promise<void> {
    return this.write(() => runIds.forEach((id) => this.runs.remove(id)));
  }

  removeMessages(before: number): Promise<void> {
    return this.write(() => this.sql.run(`DELETE FROM ${this.log} WHERE at < ?`, before));
  }

  /** Each run's entries, for callers that cannot wait for a promise. */
  *journals(): Generator<Entry[]> {
    for (const { id } of this.runs.all()) {
      const entries = this.runs.entries(id);
      // Another process may have removed it since.
      if (entries.length > 0) yield entries;
    }
  }

  /** Closes the database if it opened it. One that it was given stays open. */
  close(): void {
    this.fileHolds?.close();
    this.sql.close();
  }

  private get log(): string {
    return this.schema.table('messages');
  }

  private write<T>(work: () => T): Promise<T> {
    return promised(() => this.sql.write(work));
  }
}
