import type { IHasher } from 'hash-wasm';
import { concat, cutIntoChunks, type ChunkStore } from './chunks.ts';
import { isBlobId, sha256, type BlobId, type Bytes } from './hash.ts';
import { checkRange, type ByteRange } from './range.ts';
import { Recent } from './recent.ts';

export const CHUNK_SIZE = 1024 * 1024;

export interface StoredBlob {
  id: BlobId;
  size: number;
}

/** Lists the chunks of a blob. A blob shorter than one chunk has none: it is its own chunk. */
interface Manifest {
  version: number;
  chunks: BlobId[];
}

const MANIFEST_VERSION = 1;
const manifestKey = (id: BlobId) => `${id}.manifest`;
const encode = (value: unknown) => new TextEncoder().encode(JSON.stringify(value));
const decode = (bytes: Bytes): unknown => JSON.parse(new TextDecoder().decode(bytes));

/** The id that `putJson` would give a value, without storing it. */
export const jsonId = (value: unknown): Promise<BlobId> => sha256(encode(value));

/** Immutable bytes named by their SHA-256. Holds one chunk at a time, and verifies what it reads. */
export class BlobStore {
  private readonly recentLists = new Recent<BlobId[]>(4);
  private readonly recentChunks = new Recent<Bytes>(4);

  constructor(private readonly chunks: ChunkStore) {}

  /** The same store, but each write to its storage is made by `insist`, which may repeat it. */
  writingThrough(insist: <T>(write: () => Promise<T>) => Promise<T>): BlobStore {
    const { chunks } = this;
    return new BlobStore({
      get: (key) => chunks.get(key),
      put: (key, bytes) => insist(() => chunks.put(key, bytes)),
    });
  }

  async put(source: Uint8Array | AsyncIterable<Uint8Array>): Promise<StoredBlob> {
    const parts = source instanceof Uint8Array ? [source] : source;
    const manifest: Manifest = { version: MANIFEST_VERSION, chunks: [] };
    let whole: IHasher | undefined;
    let size = 0;

    for await (const chunk of cutIntoChunks(parts, CHUNK_SIZE)) {
      const id = await sha256(chunk);
      await this.chunks.put(id, chunk);
      size += chunk.length;
      if (size < CHUNK_SIZE) return { id, size };
      // crypto.subtle is faster, but cannot hash a stream.
      whole ??= await (await import('./stream-hash.ts')).createSHA256();
      whole.update(chunk);
      manifest.chunks.push(id);
    }

    const id = whole?.digest('hex') as BlobId;
    await this.chunks.put(manifestKey(id), encode(manifest));
    return { id, size };
  }

  /** Ranges near one another are cheap: the last few chunks that they touched stay in memory. */
  async *stream(id: BlobId, range?: ByteRange): AsyncGenerator<Bytes> {
    if (range) return yield* this.slice(id, checkRange(range));
    const only = await this.chunks.get(id);
    if (only) {
      yield await verified(only, id, id);
      return;
    }
    for (const chunk of (await this.manifest(id)).chunks) {
      yield await verified(await this.chunks.get(chunk), chunk, id);
    }
  }

  async bytes(id: BlobId, range?: ByteRange): Promise<Bytes> {
    const parts = [];
    for await (const part of this.stream(id, range)) parts.push(part);
    return concat(parts);
  }

  /** The id is the SHA-256 of `JSON.stringify(value)`, so the order of keys matters. */
  putJson(value: unknown): Promise<StoredBlob> {
    return this.put(encode(value));
  }

  async json(id: BlobId): Promise<unknown> {
    return decode(await this.bytes(id));
  }

  private async *slice(id: BlobId, { start, end }: Required<ByteRange>): AsyncGenerator<Bytes> {
    const list = await this.recentLists.get(id, async () =>
      (await this.chunks.get(id)) ? [id] : (await this.manifest(id)).chunks,
    );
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

  private async manifest(id: BlobId): Promise<Manifest> {
    const bytes = await this.chunks.get(manifestKey(id));
    if (!bytes) {
      throw new Error(
        `The data ${id.slice(0, 12)} is not on this device. If it is a file, choose the file again.`,
      );
    }
    return parseManifest(bytes, id);
  }
}

function parseManifest(bytes: Bytes, id: BlobId): Manifest {
  let manifest: Partial<Manifest> | null;
  try {
    manifest = decode(bytes) as typeof manifest;
  } catch {
    throw damaged(id);
  }
  const { version = 0, chunks } = manifest ?? {};
  if (version > MANIFEST_VERSION) {
    throw new Error(
      `The data ${id.slice(0, 12)} was stored by a newer Millrace. Update to read it.`,
    );
  }
  if (!Array.isArray(chunks) || chunks.length === 0 || !chunks.every(isBlobId)) throw damaged(id);
  return { version, chunks };
}

async function verified(bytes: Bytes | undefined, chunk: BlobId, blob: BlobId): Promise<Bytes> {
  if (bytes && (await sha256(bytes)) === chunk) return bytes;
  throw damaged(blob);
}

function damaged(id: BlobId): Error {
  return new Error(
    `The stored data ${id.slice(0, 12)} is damaged. If it is a file, choose the file again.`,
  );
}
