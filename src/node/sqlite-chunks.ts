import type { ChunkInfo, ChunkStore } from '../blobs/chunks.ts';
import type { Bytes } from '../blobs/hash.ts';
import type { Holds } from '../blobs/holds.ts';
import { promised } from '../engine/promised.ts';
import type { SqliteConnection } from './sqlite-connection.ts';
import type { SqliteSchema } from './sqlite-schema.ts';

const PAGE = 1000;

/**
 * One row for each chunk, so that a program's database holds all of its runs. The row `~<key>` has
 * its time: a column would need a migration, which a program may have forbidden.
 */
export class SqliteChunks implements ChunkStore {
  constructor(
    private readonly sql: SqliteConnection,
    private readonly schema: SqliteSchema,
    readonly holds: Holds,
  ) {}

  get(key: string): Promise<Bytes | undefined> {
    return promised(() => this.read(key));
  }

  put(key: string, bytes: Bytes): Promise<void> {
    return promised(() =>
      this.sql.write(() => {
        const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
        // Every run stores its flow again, and a transaction that changes nothing needs no sync.
        if (this.read(key)?.equals(buffer)) return;
        this.sql.run(`INSERT OR REPLACE INTO ${this.table} VALUES (?, ?)`, key, buffer);
        this.sql.run(`INSERT OR IGNORE INTO ${this.table} VALUES (?, ?)`, `~${key}`, Date.now());
      }),
    );
  }

  async *list(prefix: string, after = ''): AsyncGenerator<ChunkInfo> {
    for (let last: string | undefined = after; last !== undefined;) {
      const from: string = last;
      const page = await promised(() => this.page(prefix, from));
      for (const [key, size, createdAt] of page)
        yield { key, size, createdAt: createdAt ?? undefined };
      last = page.at(PAGE - 1)?.[0];
    }
  }

  delete(keys: string[]): Promise<void> {
    return promised(() =>
      this.sql.write(() => {
        const sql = `DELETE FROM ${this.table} WHERE key IN (?, ?)`;
        for (const key of keys) this.sql.run(sql, key, `~${key}`);
      }),
    );
  }

  private page(prefix: string, after: string) {
    // One lower bound, since the index serves only one.
    const [sign, bound] = after < prefix ? ['>=', prefix] : ['>', after];
    return this.sql.rows<[string, number, number | null]>(
      `SELECT chunk.key, length(chunk.bytes), time.bytes FROM ${this.table} chunk
        LEFT JOIN ${this.table} time ON time.key = '~' || chunk.key
        WHERE chunk.key ${sign} ? AND chunk.key < ? ORDER BY chunk.key LIMIT ${PAGE}`,
      bound,
      `${prefix}~`,
    );
  }

  private read(key: string): Buffer<ArrayBuffer> | undefined {
    const sql = `SELECT bytes FROM ${this.table} WHERE key = ?`;
    return this.sql.column<Buffer<ArrayBuffer>>(sql, key)[0];
  }

  private get table(): string {
    return this.schema.table('chunks');
  }
}
