import type { ChunkStore } from '../blobs/chunks.ts';
import type { Bytes } from '../blobs/hash.ts';
import { promised } from '../engine/promised.ts';
import type { SqliteConnection } from './sqlite-connection.ts';
import type { SqliteSchema } from './sqlite-schema.ts';

/** One row for each chunk, so that a program's database holds all of its runs. */
export class SqliteChunks implements ChunkStore {
  constructor(
    private readonly sql: SqliteConnection,
    private readonly schema: SqliteSchema,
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
        this.sql.run(
          `INSERT OR REPLACE INTO ${this.schema.table('chunks')} VALUES (?, ?)`,
          key,
          buffer,
        );
      }),
    );
  }

  private read(key: string): Buffer<ArrayBuffer> | undefined {
    const sql = `SELECT bytes FROM ${this.schema.table('chunks')} WHERE key = ?`;
    return this.sql.column<Buffer<ArrayBuffer>>(sql, key)[0];
  }
}
