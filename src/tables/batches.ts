import type { BlobId, Bytes } from '../blobs/hash.ts';
import type { BlobStore } from '../blobs/store.ts';
import type { Json } from '../flow/json.ts';
import type { TableHandle } from './handle.ts';

/** Cells in the order of the table's columns. An empty cell is null. */
export type Row = Json[];

export const TABLE_VERSION = 1;

/** The blob is a JSON array of rows. */
export interface StoredBatch {
  blob: BlobId;
  rowCount: number;
}

/** What a table's blob holds. */
export interface TableManifest {
  version: number;
  batches: StoredBatch[];
}

async function listBatches(blobs: BlobStore, table: TableHandle) {
  const manifest = (await blobs.json(table.blob)) as Partial<TableManifest> | null;
  const name = table.blob.slice(0, 12);
  if ((manifest?.version ?? 0) > TABLE_VERSION) {
    throw new Error(`The table ${name} was stored by a newer Millrace. Update to read it.`);
  }
  if (!Array.isArray(manifest?.batches)) {
    throw new Error(`The data ${name} is not a table. Run the step that made it again.`);
  }
  return manifest.batches;
}

/** Up to `count` rows from position `start`, which counts from 0. Loads only their batches. */
export async function readRows(
  blobs: BlobStore,
  table: TableHandle,
  start: number,
  count: number,
): Promise<Json[][]> {
  const parts: Row[][] = [];
  let offset = 0;
  for (const batch of await listBatches(blobs, table)) {
    const from = Math.max(start - offset, 0);
    const to = Math.min(start + count - offset, batch.rowCount);
    if (from < to) parts.push(((await blobs.json(batch.blob)) as Row[]).slice(from, to));
    offset += batch.rowCount;
  }
  return parts.flat();
}

/**
 * Every batch in order. The next one is fetched while the caller works on the present one, and
 * waits as bytes, which take a fraction of the memory that its rows will.
 */
export async function* readBatches(blobs: BlobStore, table: TableHandle): AsyncGenerator<Row[]> {
  const parse = (bytes: Bytes) => JSON.parse(new TextDecoder().decode(bytes)) as Row[];
  let current: Promise<Bytes> | undefined;
  for (const batch of await listBatches(blobs, table)) {
    const next = blobs.bytes(batch.blob);
    // A failure is reported when its turn comes, and not at all if the caller stops first.
    next.catch(() => undefined);
    if (current) yield parse(await current);
    current = next;
  }
  if (current) yield parse(await current);
}
