import type { IHasher } from 'hash-wasm';
import { cutIntoChunks } from './chunks.ts';
import { partsOf, type BlobContent } from './content.ts';
import { BlobError } from './errors.ts';
import { sha256, type BlobId, type Bytes } from './hash.ts';
import { idsAcross, startsLikeJson } from './mentions.ts';
import { CHUNK_SIZE, encode, manifestKey, RECORD_VERSION, type Manifest } from './records.ts';

export interface StoredBlob {
  /** The SHA-256 of its bytes, in hex. */
  id: BlobId;
  size: number;
}

export interface TransferOptions {
  /** Stops it before the next megabyte. */
  signal?: AbortSignal;
  /** Called after each megabyte, with the bytes so far. */
  onProgress?: (bytes: number) => void;
}

/** Holds the id that the key starts with, and then writes. @internal */
export type Write = (key: string, bytes: Bytes) => Promise<void>;

/** @internal */
export function checkSize(size: number, maxSize = Infinity): void {
  if (size <= maxSize) return;
  throw new BlobError(
    'TOO_LARGE',
    `This is larger than the ${maxSize} bytes that a blob may have.`,
  );
}

/** The manifest comes last, so a blob is there whole or not at all. @internal */
export async function writeBlob(
  write: Write,
  content: BlobContent,
  { signal, onProgress, maxSize }: TransferOptions & { maxSize?: number },
): Promise<StoredBlob> {
  if (content instanceof Blob) checkSize(content.size, maxSize);
  const manifest: Manifest = { version: RECORD_VERSION, chunks: [], plain: true };
  let whole: IHasher | undefined;
  let before: Bytes | undefined;
  let isJson: boolean | undefined;
  let size = 0;

  for await (const chunk of cutIntoChunks(partsOf(content), CHUNK_SIZE)) {
    signal?.throwIfAborted();
    checkSize((size += chunk.length), maxSize);
    const id = await sha256(chunk);
    await write(id, chunk);
    onProgress?.(size);
    if (size < CHUNK_SIZE) return { id, size };
    // crypto.subtle is faster, but cannot hash a stream.
    whole ??= await (await import('./stream-hash.ts')).createSHA256();
    whole.update(chunk);
    manifest.chunks.push(id);
    isJson ??= startsLikeJson(chunk);
    if (isJson) manifest.plain &&= idsAcross(before, chunk).next().done;
    before = chunk;
  }

  const id = whole?.digest('hex') as BlobId;
  await write(manifestKey(id), encode(manifest));
  return { id, size };
}
