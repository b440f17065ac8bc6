import { BlobError, damaged } from './errors.ts';
import { isBlobId, type BlobId, type Bytes } from './hash.ts';

/*
 * Every key starts with an id of 64 hex digits.
 *
 *   <id>            a chunk, named by its hash. A blob shorter than a chunk is its own chunk.
 *   <id>.manifest   the chunks of a longer blob. All are full but the last, which may be empty.
 *   <id>.keep       the blob was put on purpose, and collection leaves it.
 *   <id>.upload…    an open upload and its parts: see upload.ts.
 *   <key>.….tmp     a draft on disk.
 */

export const CHUNK_SIZE = 1024 * 1024;
export const RECORD_VERSION = 1;

export const manifestKey = (id: string) => `${id}.manifest`;
export const keepKey = (id: string) => `${id}.keep`;
export const uploadKey = (id: string) => `${id}.upload`;
export const idOf = (key: string) => key.slice(0, 64) as BlobId;

export interface Manifest {
  version: number;
  chunks: BlobId[];
  /** The blob names no other, so collection need not read it. */
  plain?: boolean;
}

export const encode = (value: unknown): Bytes => new TextEncoder().encode(JSON.stringify(value));
export const decode = (bytes: Bytes): unknown => JSON.parse(new TextDecoder().decode(bytes));

/** An id becomes a file's name, so nothing else may pass for one. */
export function checkId(id: unknown): BlobId {
  if (isBlobId(id)) return id;
  const given = typeof id === 'string' ? JSON.stringify(id.slice(0, 80)) : typeof id;
  throw new BlobError('INVALID', `An id is 64 hex digits in lower case, but this is ${given}.`);
}

export function parseRecord<T>(bytes: Bytes, id: string): Partial<T> {
  let record: Partial<T> & { version?: number };
  try {
    record = Object(decode(bytes)) as typeof record;
  } catch {
    throw damaged(id);
  }
  if ((record.version ?? 0) <= RECORD_VERSION) return record;
  throw new BlobError(
    'NEWER_FORMAT',
    `The data ${id.slice(0, 12)} was stored by a newer Millrace. Update to read it.`,
  );
}

export function parseManifest(bytes: Bytes, id: string): Manifest {
  const { version = 0, chunks, plain } = parseRecord<Manifest>(bytes, id);
  if (!Array.isArray(chunks) || chunks.length === 0 || !chunks.every(isBlobId)) throw damaged(id);
  return { version, chunks, plain };
}
