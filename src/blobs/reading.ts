import type { ChunkStore } from './chunks.ts';
import { damaged, hasCode, missing } from './errors.ts';
import { sha256, type BlobId, type Bytes } from './hash.ts';
import type { ByteRange } from './range.ts';
import { Recent } from './recent.ts';
import { CHUNK_SIZE, manifestKey, parseManifest } from './records.ts';

/** Gives no byte before it has checked the hash of its chunk. */
export class BlobReader {
  private readonly recentLists = new Recent<BlobId[]>(4);
  private readonly recentChunks = new Recent<Bytes>(4);

  constructor(private readonly chunks: ChunkStore) {}

  async *whole(id: BlobId): AsyncGenerator<Bytes> {
    const found = await this.locate(id);
    if (!Array.isArray(found)) yield await verified(found, id, id);
    else for (const chunk of found) yield await verified(await this.chunks.get(chunk), chunk, id);
  }

  async *slice(id: BlobId, { start, end }: Required<ByteRange>): AsyncGenerator<Bytes> {
    const list = await this.recentLists.get(id, async () => {
      const found = await this.locate(id);
      return Array.isArray(found) ? found : [id];
    });
    for (let at = start; at < end; at += CHUNK_SIZE - (at % CHUNK_SIZE)) {
      const chunk = list[Math.floor(at / CHUNK_SIZE)];
      if (!chunk) return;
      const load = async () => verified(await this.chunks.get(chunk), chunk, id);
      const from = at % CHUNK_SIZE;
      const part = (await this.recentChunks.get(chunk, load)).subarray(from, from + end - at);
      // A copy, since the reader may change it or hand its buffer on.
      if (part.length > 0) yield new Uint8Array(part);
    }
  }

  has(id: BlobId): Promise<boolean> {
    return this.locate(id).then(Boolean, (error: unknown) => {
      if (hasCode(error, 'NOT_FOUND')) return false;
      if (hasCode(error, 'DAMAGED')) return true;
      throw error;
    });
  }

  forget(): void {
    this.recentLists.clear();
    this.recentChunks.clear();
  }

  /** A small blob's bytes, or a large one's chunks. */
  private async locate(id: BlobId): Promise<Bytes | BlobId[]> {
    // A tier that is down cannot say that it lacks the id, but another may have the manifest.
    const asking = this.chunks.get(id);
    const only = await asking.catch(() => undefined);
    if (only) return only;
    const manifest = await this.chunks.get(manifestKey(id));
    if (manifest) return parseManifest(manifest, id).chunks;
    await asking;
    throw missing(id);
  }
}

async function verified(bytes: Bytes | undefined, chunk: BlobId, blob: BlobId): Promise<Bytes> {
  if (bytes && (await sha256(bytes)) === chunk) return bytes;
  throw damaged(blob);
}
