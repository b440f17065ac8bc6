import type { ChunkStore } from '../blobs/chunks.ts';
import {
  accepts,
  type Append,
  type JournalStore,
  type Message,
  type MessageQuery,
  type Owners,
  type PostedMessage,
  type RunQuery,
  type RunRecord,
  type RunSummary,
} from '../engine/journal-store.ts';
import type { Entry } from '../engine/journal.ts';
import { MemoryOwners } from '../engine/memory-journal.ts';
import { promised } from '../engine/promised.ts';
import { FileOwners } from './file-owners.ts';
import { SqliteChunks } from './sqlite-chunks.ts';
import { key, SqliteConnection, type SqliteDatabase, type SqlValue } from './sqlite-connection.ts';
import { orderOf, whereMessages, whereRuns } from './sqlite-filters.ts';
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

/** Journals in one SQLite database, which several processes may have open. */
export class SqliteJournal implements JournalStore {
  private readonly sql: SqliteConnection;
  private readonly schema: SqliteSchema;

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
    return new SqliteChunks(this.sql, this.schema);
  }

  commit(appends: Append[]): Promise<string[]> {
    return this.write(() => appends.filter((each) => !this.append(each)).map(({ runId }) => runId));
  }

  claim(
    runId: string,
    { owner, ifEpoch }: { owner?: string; ifEpoch?: number } = {},
  ): Promise<number | undefined> {
    return this.write(() => {
      const sql = `UPDATE ${this.runs} SET epoch = epoch + 1, owner = ?
        WHERE id = ? AND epoch = coalesce(?, epoch) RETURNING epoch`;
      return this.sql.column<number>(sql, quoted(owner), key(runId), ifEpoch ?? null)[0];
    });
  }

  read(runId: string): Promise<Entry[]> {
    return promised(() => this.entries(runId));
  }

  find(runId: string): Promise<RunRecord | undefined> {
    return promised(() => {
      const sql = `SELECT summary, epoch, owner FROM ${this.runs} WHERE id = ?`;
      const [row] = this.sql.rows<[string, number, string | null]>(sql, key(runId));
      if (!row) return undefined;
      const [summary, epoch, owner] = row;
      const record = { summary: JSON.parse(summary) as RunSummary, epoch };
      return owner === null ? record : { ...record, owner: JSON.parse(owner) as string };
    });
  }

  list(flow: string, limit: number): Promise<RunSummary[]> {
    return promised(() => this.page({ flow, limit }));
  }

  query(query: RunQuery): Promise<{ items: RunSummary[]; total: number }> {
    return promised(() =>
      this.sql.snapshot(() => {
        const { sql, values } = whereRuns(query);
        const [total = 0] = this.sql.column<number>(
          `SELECT count(*) FROM ${this.runs} ${sql}`,
          ...values,
        );
        return { items: this.page(query), total };
      }),
    );
  }

  unfinished(): Promise<RunSummary[]> {
    return promised(() => this.summaries('WHERE ended_at IS NULL ORDER BY started_at, id'));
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
    return this.write(() => {
      for (const id of runIds) {
        this.sql.run(`DELETE FROM ${this.runs} WHERE id = ?`, key(id));
        this.sql.run(`DELETE FROM ${this.segments} WHERE run = ?`, key(id));
      }
    });
  }

  removeMessages(before: number): Promise<void> {
    return this.write(() => this.sql.run(`DELETE FROM ${this.log} WHERE at < ?`, before));
  }

  /** Each run's entries, for callers that cannot wait for a promise. */
  *journals(): Generator<Entry[]> {
    for (const { id } of this.summaries('ORDER BY rowid')) {
      const entries = this.entries(id);
      // Another process may have removed it since.
      if (entries.length > 0) yield entries;
    }
  }

  /** Closes the database if it opened it. One that it was given stays open. */
  close(): void {
    this.sql.close();
  }

  private get runs(): string {
    return this.schema.table('runs');
  }

  private get segments(): string {
    return this.schema.table('segments');
  }

  private get log(): string {
    return this.schema.table('messages');
  }

  private write<T>(work: () => T): Promise<T> {
    return promised(() => this.sql.write(work));
  }

  private append(append: Append): boolean {
    const { runId, epoch, from, entries, summary, owner } = append;
    const id = key(runId);
    const [held] = this.sql.column<number>(`SELECT epoch FROM ${this.runs} WHERE id = ?`, id);
    if (!accepts(append, held)) return false;
    this.sql.run(
      `INSERT INTO ${this.segments} VALUES (?, ?, ?)`,
      id,
      from,
      JSON.stringify(entries),
    );
    if (!summary) return true;
    const { flow, parent, status, startedAt, admittedAt = null, endedAt = null } = summary;
    const columns = 'flow, parent, status, started_at, admitted_at, ended_at, summary';
    const row = [
      key(flow),
      key(parent),
      status,
      startedAt,
      admittedAt,
      endedAt,
      JSON.stringify(summary),
    ];
    if (held === undefined) {
      const sql = `INSERT INTO ${this.runs} (${columns}, id, epoch, owner) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`;
      this.sql.run(sql, ...row, id, epoch, quoted(owner));
    } else {
      this.sql.run(
        `UPDATE ${this.runs} SET (${columns}) = (?, ?, ?, ?, ?, ?, ?) WHERE id = ?`,
        ...row,
        id,
      );
    }
    return true;
  }

  private entries(runId: string): Entry[] {
    const sql = `SELECT entries FROM ${this.segments} WHERE run = ? ORDER BY first`;
    return this.sql.column<string>(sql, key(runId)).flatMap((text) => JSON.parse(text) as Entry[]);
  }

  private page(query: RunQuery): RunSummary[] {
    const { sql, values } = whereRuns(query);
    const bounds = [query.limit, query.offset ?? 0].map((n) =>
      Math.min(n, Number.MAX_SAFE_INTEGER),
    );
    return this.summaries(`${sql} ${orderOf(query)} LIMIT ? OFFSET ?`, ...values, ...bounds);
  }

  private summaries(clauses: string, ...values: SqlValue[]): RunSummary[] {
    const texts = this.sql.column<string>(`SELECT summary FROM ${this.runs} ${clauses}`, ...values);
    return texts.map((text) => JSON.parse(text) as RunSummary);
  }
}

/** What is read back is stored as JSON, in which any text survives. */
const quoted = (text: string | undefined) => (text === undefined ? null : JSON.stringify(text));
