import type { ChunkStore } from './chunks.ts';
import { hasCode } from './errors.ts';
import type { BlobId } from './hash.ts';
import { recordsById } from './inventory.ts';
import type { Listing } from './listing.ts';
import { BlobReader } from './reading.ts';
import { keepKey, manifestKey } from './records.ts';
import { createSHA256 } from './stream-hash.ts';
import type { TransferOptions } from './writing.ts';

export interface Verified {
  /** How many were checked. */
  blobs: number;
  bytes: number;
  /** Putting the same bytes again mends each. */
  damaged: string[];
}

/** Hashes each blob whole, which also finds a manifest that lists the wrong chunks. @internal */
export async function verify(
  chunks: ChunkStore,
  ids: Iterable<BlobId> | AsyncIterable<BlobId>,
  { signal, onProgress }: TransferOptions,
): Promise<Verified> {
  const report: Verified = { blobs: 0, bytes: 0, damaged: [] };
  const reader = new BlobReader(chunks);
  const hasher = await createSHA256();

  async function isSound(id: BlobId): Promise<boolean> {
    hasher.init();
    for await (const part of reader.whole(id)) {
      signal?.throwIfAborted();
      hasher.update(part);
      report.bytes += part.length;
      onProgress?.(report.bytes);
    }
    return hasher.digest('hex') === id;
  }

  /** One that was collected meanwhile is not damaged. */
  async function isWanted(id: BlobId): Promise<boolean> {
    for (const key of [keepKey(id), manifestKey(id), id]) {
      if (await chunks.get(key).catch(() => true)) return true;
    }
    return false;
  }

  for await (const id of ids) {
    // Bytes that the storage cannot read are damaged too.
    const isWhole = await isSound(id).catch((error: unknown) => {
      if (signal?.aborted || hasCode(error, 'NEWER_FORMAT')) throw error;
      return false;
    });
    if (!isWhole && !(await isWanted(id))) continue;
    report.blobs++;
    if (!isWhole) report.damaged.push(id);
  }
  return report;
}

/** Also those that are kept, and whose bytes are gone. @internal */
export async function* everyBlob(chunks: ChunkStore, listing: Listing): AsyncGenerator<BlobId> {
  const listed = new Set<BlobId>();
  for await (const { id } of listing.all()) {
    listed.add(id);
    yield id;
  }
  for await (const [id, records] of recordsById(chunks)) {
    if (records.has(keepKey(id)) && !listed.has(id)) yield id;
  }
}
