import type { ChunkInfo, ChunkStore } from './chunks.ts';
import { sha256, type BlobId } from './hash.ts';
import { inventoryOf, soundManifest, type Records } from './inventory.ts';
import { idsAcross, idsIn, startsLikeJson } from './mentions.ts';
import { CHUNK_SIZE, keepKey, manifestKey, uploadKey } from './records.ts';
import { isOpen } from './upload.ts';

const isDraft = (key: string) => key.endsWith('.tmp');

/**
 * Finds the records that nothing leads to. It reads a blob once at most, and stops reading as soon
 * as no record is left to decide about.
 */
export class Marking {
  /** What was there at the start, and has not been reached so far. */
  readonly unreached = new Map<string, ChunkInfo>();
  /** The bytes that have been reached. */
  reachedSize = 0;
  private readonly visited = new Set<BlobId>();
  /** What could not be read whole. It may have been stored again since. */
  private readonly unsure = new Set<BlobId>();
  private queue: BlobId[] = [];

  constructor(
    private readonly chunks: ChunkStore,
    private inventory: Map<BlobId, Records>,
    /** Blobs that name no other. That never changes, so the next marking need not read them. */
    private readonly leaves: Set<string>,
  ) {
    for (const records of inventory.values()) {
      for (const [key, info] of records) if (!info.readOnly) this.unreached.set(key, info);
    }
    for (const id of leaves) if (!inventory.has(id as BlobId)) leaves.delete(id);
  }

  /** Reaches these blobs. `follow` then reaches all that they lead to. */
  add(ids: Iterable<string>): void {
    for (const id of ids as Iterable<BlobId>) {
      const records = this.inventory.get(id);
      if (!records || this.visited.has(id)) continue;
      this.visited.add(id);
      this.queue.push(id);
      for (const key of records.keys()) if (!isDraft(key)) this.spare(key);
    }
  }

  /** What a writer holds. Only that keeps a draft. */
  addHeld(ids: string[]): void {
    this.add(ids);
    for (const id of ids) {
      for (const key of this.inventory.get(id as BlobId)?.keys() ?? []) this.spare(key);
    }
  }

  /** What was put on purpose, and uploads that are open. */
  async addKept(now: number): Promise<void> {
    for (const [id, records] of this.inventory) {
      if (this.visited.has(id)) continue;
      const isUpload = records.has(uploadKey(id)) && (await isOpen(this.chunks, id, now));
      if (isUpload || records.has(keepKey(id))) this.add([id]);
    }
  }

  /** Whatever was written since the start counts as reached, since it may lead to older records. */
  async addRecent(): Promise<void> {
    const before = this.inventory;
    this.inventory = await inventoryOf(this.chunks);
    for (const [id, records] of this.inventory) {
      const isNew = [...records.keys()].some((key) => !before.get(id)?.has(key));
      if (!isNew && !this.unsure.has(id)) continue;
      this.visited.delete(id);
      this.add([id]);
    }
    for (const [id, records] of before) {
      for (const key of records.keys()) if (!this.inventory.get(id)?.has(key)) this.spare(key);
    }
  }

  /** Breadth first, so that a table's list of batches is read before any batch. */
  async follow(signal?: AbortSignal): Promise<void> {
    while (this.queue.length > 0) {
      for (const id of this.queue.splice(0)) {
        if (this.unreached.size === 0) return;
        signal?.throwIfAborted();
        const records = this.inventory.get(id);
        if (records?.has(manifestKey(id))) await this.searchLarge(id);
        else if ((records?.get(id)?.size ?? Infinity) < CHUNK_SIZE) await this.search(id, [id]);
      }
    }
  }

  hasReached(id: string): boolean {
    return this.visited.has(id as BlobId);
  }

  /** Nothing is reached through these. */
  passOver(ids: BlobId[]): void {
    for (const id of ids) this.visited.add(id);
  }

  /** Leaves this record alone, but not what it leads to. */
  spare(key: string): void {
    this.reachedSize += this.unreached.get(key)?.size ?? 0;
    this.unreached.delete(key);
  }

  private async searchLarge(id: BlobId): Promise<void> {
    const manifest = await soundManifest(this.chunks, id);
    if (manifest) {
      for (const chunk of manifest.chunks) this.spare(chunk);
      if (!manifest.plain) await this.search(id, manifest.chunks);
    } else {
      this.unsure.add(id);
      this.add(idsIn((await this.chunks.get(manifestKey(id))) ?? ''));
    }
  }

  /** Of damaged bytes it takes what ids are left. If the storage fails, so does the marking. */
  private async search(id: BlobId, list: BlobId[]): Promise<void> {
    if (this.leaves.has(id)) return;
    let before: Uint8Array | undefined;
    let isLeaf = true;
    for (const [at, chunk] of list.entries()) {
      const bytes = await this.chunks.get(chunk);
      const isSound = bytes !== undefined && (await sha256(bytes)) === chunk;
      if (isSound && at === 0 && list.length > 1 && !startsLikeJson(bytes)) break;
      const ids = bytes ? [...idsAcross(before, bytes)] : [];
      this.add(ids);
      if (!isSound) this.unsure.add(id);
      isLeaf &&= isSound && ids.length === 0;
      before = bytes;
    }
    if (isLeaf) this.leaves.add(id);
  }
}
