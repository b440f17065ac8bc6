import { concat, type ChunkStore } from './chunks.ts';
import type { Collectable, Collected, CollectOptions, References } from './collection.ts';
import type { BlobContent } from './content.ts';
import { checkWhole, missing } from './errors.ts';
import { sha256, type BlobId, type Bytes } from './hash.ts';
import { Claim } from './holds.ts';
import type { BlobPage, BlobProperties, ListBlobsOptions, Listing } from './listing.ts';
import { checkRange, type ByteRange } from './range.ts';
import { BlobReader } from './reading.ts';
import { checkId, CHUNK_SIZE, decode, encode, idOf, keepKey, RECORD_VERSION } from './records.ts';
import type { Upload, UploadHost, UploadOptions } from './upload.ts';
import type { Verified } from './verification.ts';
import { writeBlob, type StoredBlob, type TransferOptions, type Write } from './writing.ts';

export { CHUNK_SIZE, type StoredBlob };

export interface BlobStoreOptions {
  /** The most bytes that one blob may have. Any number if left out. */
  maxSize?: number;
  /** What is in use, besides the blobs that are kept. `collect` needs it. */
  references?: References;
  /** The time by which uploads expire. `Date.now` if left out. */
  now?: () => number;
}

type Insist = <T>(write: () => Promise<T>) => Promise<T>;

/** What a page needs only now and then is no part of its first load. */
const upkeep = () => import('./upkeep.ts');

/** The id that `putJson` would give a value, without storing it. @internal */
export const jsonId = (value: unknown): Promise<BlobId> => sha256(encode(value));

/** Immutable bytes named by their SHA-256. It holds one megabyte at a time, and checks what it reads. */
export class BlobStore {
  /** @internal */
  readonly parts: Collectable & BlobStoreOptions & { reader: BlobReader; listing?: Listing };
  private readonly claim: Claim | undefined;
  private readonly insist: Insist = (write) => write();

  constructor(chunks: ChunkStore, options: BlobStoreOptions = {}) {
    const { maxSize, references, now = () => Date.now() } = options;
    if (maxSize !== undefined) checkWhole('maxSize', maxSize, 0);
    const reader = new BlobReader(chunks);
    this.parts = { chunks, maxSize, references, now, reader, leaves: new Set() };
  }

  /**
   * Resolves once the bytes are durable. The same bytes are stored once, and putting them again
   * mends them. The blob is kept until `release` or `delete`, unless it is put within `holding`.
   */
  put(content: BlobContent, options: TransferOptions = {}): Promise<StoredBlob> {
    return this.writing(async (write) => {
      const blob = await writeBlob(write, content, { ...options, maxSize: this.parts.maxSize });
      if (!this.claim) await this.markAsKept(write, blob.id);
      return blob;
    });
  }

  /** The id is the SHA-256 of `JSON.stringify(value)`, so the order of keys matters. */
  putJson(value: unknown): Promise<StoredBlob> {
    return this.put(encode(value));
  }

  /** Ranges near one another are cheap: the last few chunks that they touched stay in memory. */
  async *stream(id: string, range?: ByteRange): AsyncGenerator<Bytes> {
    const { reader } = this.parts;
    yield* range ? reader.slice(checkId(id), checkRange(range)) : reader.whole(checkId(id));
  }

  /** All of it in memory. */
  async bytes(id: string, range?: ByteRange): Promise<Bytes> {
    const parts = [];
    for await (const part of this.stream(id, range)) parts.push(part);
    return concat(parts);
  }

  async json(id: string): Promise<unknown> {
    return decode(await this.bytes(id));
  }

  /** True for a damaged blob too. */
  async exists(id: string): Promise<boolean> {
    const listing = await this.listing();
    try {
      return (await listing.properties(checkId(id))) !== undefined;
    } catch {
      // The storage cannot list, or one of its tiers is down.
      return this.parts.reader.has(checkId(id));
    }
  }

  async properties(id: string): Promise<BlobProperties> {
    const found = await (await this.listing()).properties(checkId(id));
    if (found) return found;
    throw missing(id);
  }

  async list(options: ListBlobsOptions = {}): Promise<BlobPage> {
    return (await this.listing()).page(options);
  }

  /** Reads one blob, or with no id all, and tells which are damaged. */
  async verify({ id, ...options }: TransferOptions & { id?: string } = {}): Promise<Verified> {
    const { everyBlob, verify } = await upkeep();
    const { chunks } = this.parts;
    const ids = id === undefined ? everyBlob(chunks, await this.listing()) : [checkId(id)];
    const report = await verify(chunks, ids, options);
    if (id !== undefined && report.blobs === 0) throw missing(id);
    return report;
  }

  /** Keeps a blob from collection, with all that it refers to, until `release` or `delete`. */
  keep(id: string): Promise<void> {
    return this.writing(async (write, hold) => {
      await hold(checkId(id));
      if (!(await this.exists(id))) throw missing(id);
      await this.markAsKept(write, id);
    });
  }

  /** Lets collection free a blob once nothing refers to it. */
  async release(id: string): Promise<void> {
    await this.parts.chunks.delete?.([keepKey(checkId(id))]);
  }

  /**
   * Deletes blobs now, whatever refers to them. Chunks that other blobs share stay, and so does a
   * blob that a writer holds. It lists the whole store, so give it many ids at once.
   */
  async delete(ids: string | readonly string[]): Promise<void> {
    await (await upkeep()).remove(this.parts, [ids].flat().map(checkId));
    this.parts.reader.forget();
  }

  /** Frees all that is neither kept, held, referred to nor part of an open upload. */
  async collect(options: CollectOptions = {}): Promise<Collected> {
    const { references = this.parts.references } = options;
    const collected = await (await upkeep()).collect({ ...this.parts, references }, options);
    this.parts.reader.forget();
    return collected;
  }

  /**
   * Gives `work` this store, but what is put through it is safe from collection only until `work`
   * has ended. By then, something durable should refer to it.
   */
  async holding<T>(work: (blobs: BlobStore) => Promise<T>): Promise<T> {
    const { blobs, claim } = this.openHold();
    try {
      return await work(blobs);
    } finally {
      await claim.release();
    }
  }

  async beginUpload(options: UploadOptions = {}): Promise<Upload> {
    return (await upkeep()).beginUpload(this.uploadHost(), options);
  }

  /** Rejects if it has expired, or was completed or aborted. */
  async resumeUpload(id: string): Promise<Upload> {
    return (await upkeep()).resumeUpload(this.uploadHost(), checkId(id));
  }

  /** Those that are open. */
  async listUploads(): Promise<Upload[]> {
    return (await upkeep()).listUploads(this.uploadHost());
  }

  /** `holding`, for a writer that is no single call. @internal */
  openHold(): { blobs: BlobStore; claim: Claim } {
    const claim = new Claim(this.parts.chunks.holds);
    return { blobs: this.view({ claim }), claim };
  }

  /** The same store, but each write is made by `insist`, which may repeat it. @internal */
  writingThrough(insist: Insist): BlobStore {
    return this.view({ insist });
  }

  /** It inherits from this object, and so shares its caches and what a subclass overrides. */
  private view(changes: { claim: Claim } | { insist: Insist }): BlobStore {
    return Object.assign(Object.create(this) as BlobStore, changes);
  }

  private async writing<T>(work: (write: Write, hold: Claim['add']) => Promise<T>): Promise<T> {
    const { chunks } = this.parts;
    const claim = this.claim?.isReleased === false ? this.claim : new Claim(chunks.holds);
    const hold = (id: string) => this.insist(() => claim.add(id));
    const write: Write = (key, bytes) =>
      this.insist(() => claim.add(idOf(key)).then(() => chunks.put(key, bytes)));
    try {
      return await work(write, hold);
    } finally {
      if (claim !== this.claim) await claim.release();
    }
  }

  private async markAsKept(write: Write, id: string): Promise<void> {
    if (this.parts.chunks.delete) await write(keepKey(id), encode({ version: RECORD_VERSION }));
  }

  private async listing(): Promise<Listing> {
    const { Listing } = await upkeep();
    return (this.parts.listing ??= new Listing(this.parts.chunks));
  }

  private uploadHost(): UploadHost {
    return {
      ...this.parts,
      put: (content, options) => this.put(content, options),
      writing: (id, work) => this.writing((write, hold) => hold(id).then(() => work(write))),
    };
  }
}
