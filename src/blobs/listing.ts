import type { ChunkStore } from './chunks.ts';
import { BlobError, checkWhole } from './errors.ts';
import type { BlobId } from './hash.ts';
import { inventoryOf, recordsById, soundManifest, type Records } from './inventory.ts';
import { checkId, CHUNK_SIZE, keepKey, manifestKey } from './records.ts';
import type { StoredBlob } from './writing.ts';

export interface BlobProperties extends StoredBlob {
  /** When its bytes were first stored. Absent where the storage recorded no time. */
  createdAt?: Date;
  /** Collection leaves it, even if nothing refers to it. */
  kept: boolean;
}

export interface ListBlobsOptions {
  /** The first hex digits of the ids. */
  prefix?: string;
  /** 1,000 if left out. */
  limit?: number;
  /** From the page before. */
  cursor?: string;
}

export interface BlobPage {
  /** In the order of their ids. */
  blobs: BlobProperties[];
  /** Present while there are more. */
  cursor?: string;
}

/** Tells blobs from the chunks inside them, and loads no bytes of either. @internal */
export class Listing {
  /** The last chunks of large blobs, which look like small blobs. One walk serves all pages. */
  private tails: Promise<Set<string>> | undefined;

  constructor(private readonly chunks: ChunkStore) {}

  async properties(id: BlobId): Promise<BlobProperties | undefined> {
    return this.describe(id, await this.recordsOf(id));
  }

  async page({ prefix = '', limit = 1000, cursor }: ListBlobsOptions): Promise<BlobPage> {
    checkWhole('The limit', limit, 1);
    if (!/^[0-9a-f]{0,64}$/.test(prefix)) {
      throw new BlobError('INVALID', 'A prefix is up to 64 hex digits in lower case.');
    }
    const blobs: BlobProperties[] = [];
    for await (const blob of this.all(prefix, cursor === undefined ? cursor : checkId(cursor))) {
      if (blobs.length === limit) return { blobs, cursor: blobs.at(-1)?.id };
      blobs.push(blob);
    }
    return { blobs };
  }

  async *all(prefix = '', after?: string): AsyncGenerator<BlobProperties> {
    if (after === undefined) this.tails = undefined;
    for await (const [id, records] of recordsById(this.chunks, prefix, after)) {
      const blob = await this.describe(id, records);
      if (!blob) continue;
      const isSure = blob.kept || records.has(manifestKey(id));
      if (isSure || !(await (this.tails ??= this.findTails())).has(id)) yield blob;
    }
  }

  private async describe(id: BlobId, records: Records): Promise<BlobProperties | undefined> {
    const large = records.get(manifestKey(id));
    const info = large ?? records.get(id);
    if (!info || (!large && info.size >= CHUNK_SIZE)) return undefined;
    return {
      id,
      size: large ? await this.sizeOfLarge(id) : info.size,
      ...(info.createdAt !== undefined && { createdAt: new Date(info.createdAt) }),
      kept: records.has(keepKey(id)),
    };
  }

  /** A damaged blob is still listed, with the size of what is known of it. */
  private async sizeOfLarge(id: BlobId): Promise<number> {
    const list = (await soundManifest(this.chunks, id))?.chunks ?? [];
    const tail = list.at(-1);
    if (!tail) return 0;
    return (list.length - 1) * CHUNK_SIZE + ((await this.recordsOf(tail)).get(tail)?.size ?? 0);
  }

  private async recordsOf(id: BlobId): Promise<Records> {
    return (await inventoryOf(this.chunks, id)).get(id) ?? new Map();
  }

  private async findTails(): Promise<Set<string>> {
    const tails = new Set<string>();
    for await (const [id, records] of recordsById(this.chunks)) {
      if (!records.has(manifestKey(id))) continue;
      tails.add((await soundManifest(this.chunks, id))?.chunks.at(-1) ?? '');
    }
    return tails;
  }
}
