import { BlobError } from './errors.ts';
import { mediaTypeOf, type FileHandle } from './file.ts';
import type { StoredBlob } from './writing.ts';

/** Stands for a file's bytes in inputs and results. Many may name one blob. */
export interface StoredFile {
  kind: 'file';
  name: string;
  mediaType: string;
  size: number;
  /** The SHA-256 of its bytes, in hex. */
  blob: string;
  metadata?: Record<string, unknown>;
}

export interface FileDetails {
  /** If left out, the name decides it. */
  mediaType?: string;
  /** Anything that JSON can hold. It travels with the file, and is no part of the blob. */
  metadata?: Record<string, unknown>;
}

/** Gives a blob a name, so that a run can take it as a file. */
export function fileOf(blob: StoredBlob, name: string, details: FileDetails = {}): StoredFile {
  const { mediaType = mediaTypeOf(name), metadata } = details;
  const file: FileHandle = { kind: 'file', name, mediaType, size: blob.size, blob: blob.id };
  if (metadata === undefined) return file;
  const text = JSON.stringify(metadata);
  if (text.startsWith('{'))
    return { ...file, metadata: JSON.parse(text) as FileHandle['metadata'] };
  throw new BlobError('INVALID', "A file's metadata must be an object.");
}
