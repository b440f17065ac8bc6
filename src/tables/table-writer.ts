import type { BlobStore } from '../blobs/store.ts';
import { TABLE_VERSION, type Row, type StoredBatch, type TableManifest } from './batches.ts';
import type { TableHandle } from './handle.ts';

/** At three bytes to a character, a batch still fits into one chunk of the blob store. */
const BATCH_CHARACTERS = 256 * 1024;
/** A durable write is mostly waiting, so a few overlap with the work on the next batch. */
const WRITES_IN_FLIGHT = 4;

/** About the length of the row's JSON, at a fraction of the cost of making it. */
export function weigh(row: Row): number {
  let characters = 2;
  for (const cell of row) {
    if (typeof cell === 'string') characters += cell.length + 3;
    else if (typeof cell === 'object' && cell !== null) characters += JSON.stringify(cell).length;
    else characters += 8;
  }
  return characters;
}

/**
 * Stores rows as they come. Where a batch ends depends on the rows alone, never on the portions
 * they arrive in, so equal tables have equal handles.
 */
export class TableWriter {
  private readonly batches: StoredBatch[] = [];
  private readonly saving: Promise<StoredBatch>[] = [];
  private rows: Row[] = [];
  private characters = 0;

  constructor(private readonly blobs: BlobStore) {}

  async add(rows: Iterable<Row>): Promise<void> {
    for (const row of rows) {
      this.rows.push(row);
      this.characters += weigh(row);
      if (this.characters >= BATCH_CHARACTERS) await this.endBatch();
    }
  }

  async finish(columns: string[]): Promise<TableHandle> {
    if (this.rows.length > 0) await this.endBatch();
    const batches = [...this.batches, ...(await Promise.all(this.saving))];
    const manifest: TableManifest = { version: TABLE_VERSION, batches };
    const { id } = await this.blobs.putJson(manifest);
    const rowCount = batches.reduce((sum, batch) => sum + batch.rowCount, 0);
    return { kind: 'table', columns, rowCount, blob: id };
  }

  private async endBatch(): Promise<void> {
    const rowCount = this.rows.length;
    const saved = this.blobs.putJson(this.rows).then(({ id }) => ({ blob: id, rowCount }));
    this.rows = [];
    this.characters = 0;

    // A failure is reported when its turn comes, and not at all if the table is given up.
    saved.catch(() => undefined);
    this.saving.push(saved);
    const oldest = this.saving.length > WRITES_IN_FLIGHT ? this.saving.shift() : undefined;
    if (oldest) this.batches.push(await oldest);
  }
}
