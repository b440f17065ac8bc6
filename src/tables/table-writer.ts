import type { BlobStore } from '../blobs/store.ts';
import { TABLE_VERSION, type Row, type TableManifest } from './batches.ts';
import type { TableHandle } from './handle.ts';

/** At three bytes to a character, a batch still fits into one chunk of the blob store. */
const BATCH_CHARACTERS = 256 * 1024;

/** About the length of the row's JSON, at a fraction of the cost of making it. */
function weigh(row: Row): number {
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
  private readonly manifest: TableManifest = { version: TABLE_VERSION, batches: [] };
  private rows: Row[] = [];
  private characters = 0;
  private saving: Promise<unknown> = Promise.resolve();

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
    await this.saving;
    const { id } = await this.blobs.putJson(this.manifest);
    const rowCount = this.manifest.batches.reduce((sum, batch) => sum + batch.rowCount, 0);
    return { kind: 'table', columns, rowCount, blob: id };
  }

  /** One batch is on its way to storage while the next fills. */
  private async endBatch(): Promise<void> {
    await this.saving;
    const rowCount = this.rows.length;
    this.saving = this.blobs
      .putJson(this.rows)
      .then(({ id }) => this.manifest.batches.push({ blob: id, rowCount }));
    // A failure is reported by the next call, and not at all if the table is given up.
    this.saving.catch(() => undefined);
    this.rows = [];
    this.characters = 0;
  }
}
