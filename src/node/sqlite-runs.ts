import {
  accepts,
  type Append,
  type RunQuery,
  type RunRecord,
  type RunSummary,
} from '../engine/journal-store.ts';
import type { Entry } from '../engine/journal.ts';
import { key, type SqliteConnection, type SqlValue } from './sqlite-connection.ts';
import { orderOf, whereRuns } from './sqlite-filters.ts';
import type { SqliteSchema } from './sqlite-schema.ts';

/** What is read back is stored as JSON, in which any text survives. */
const quoted = (text: string | undefined) => (text === undefined ? null : JSON.stringify(text));

/** The rows of runs and of their segments. The caller brings the transaction. */
export class SqliteRuns {
  constructor(
    private readonly sql: SqliteConnection,
    private readonly schema: SqliteSchema,
  ) {}

  append(append: Append): boolean {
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

  entries(runId: string): Entry[] {
    const sql = `SELECT entries FROM ${this.segments} WHERE run = ? ORDER BY first`;
    return this.sql.column<string>(sql, key(runId)).flatMap((text) => JSON.parse(text) as Entry[]);
  }

  page(query: RunQuery): RunSummary[] {
    const { sql, values } = whereRuns(query);
    const bounds = [query.limit, query.offset ?? 0].map((n) =>
      Math.min(n, Number.MAX_SAFE_INTEGER),
    );
    return this.summaries(`${sql} ${orderOf(query)} LIMIT ? OFFSET ?`, ...values, ...bounds);
  }

  count(query: RunQuery): number {
    const { sql, values } = whereRuns(query);
    return this.sql.column<number>(`SELECT count(*) FROM ${this.runs} ${sql}`, ...values)[0] ?? 0;
  }

  unfinished(): RunSummary[] {
    return this.summaries('WHERE ended_at IS NULL ORDER BY started_at, id');
  }

  all(): RunSummary[] {
    return this.summaries('ORDER BY rowid');
  }

  find(runId: string): RunRecord | undefined {
    const sql = `SELECT summary, epoch, owner FROM ${this.runs} WHERE id = ?`;
    const [row] = this.sql.rows<[string, number, string | null]>(sql, key(runId));
    if (!row) return undefined;
    const [summary, epoch, owner] = row;
    const record = { summary: JSON.parse(summary) as RunSummary, epoch };
    return owner === null ? record : { ...record, owner: JSON.parse(owner) as string };
  }

  claim(runId: string, owner?: string, ifEpoch?: number): number | undefined {
    const sql = `UPDATE ${this.runs} SET epoch = epoch + 1, owner = ?
      WHERE id = ? AND epoch = coalesce(?, epoch) RETURNING epoch`;
    return this.sql.column<number>(sql, quoted(owner), key(runId), ifEpoch ?? null)[0];
  }

  remove(runId: string): void {
    this.sql.run(`DELETE FROM ${this.runs} WHERE id = ?`, key(runId));
    this.sql.run(`DELETE FROM ${this.segments} WHERE run = ?`, key(runId));
  }

  private get runs(): string {
    return this.schema.table('runs');
  }

  private get segments(): string {
    return this.schema.table('segments');
  }

  private summaries(clauses: string, ...values: SqlValue[]): RunSummary[] {
    const texts = this.sql.column<string>(`SELECT summary FROM ${this.runs} ${clauses}`, ...values);
    return texts.map((text) => JSON.parse(text) as RunSummary);
  }
}
