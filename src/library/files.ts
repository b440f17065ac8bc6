import { concat } from '../blobs/chunks.ts';
import { isFile, iterate, readFile, storeFile } from '../blobs/file.ts';
import type { BlobStore } from '../blobs/store.ts';
import { isObject, typeName } from '../flow/json.ts';
import { isTableHandle } from '../tables/handle.ts';
import { WorkflowEngineError } from './errors.ts';

/** Stands for a file's bytes in inputs and results. */
export interface StoredFile {
  kind: 'file';
  name: string;
  mediaType: string;
  size: number;
  /** The SHA-256 of its bytes, in hex. */
  blob: string;
}

export type FileContent = string | Uint8Array | Blob | AsyncIterable<Uint8Array>;

/** The files and tables that steps pass on by reference. */
export interface Files {
  /** Keeps a file in the storage. Without `mediaType`, the name decides it. */
  storeFile: (name: string, content: FileContent, mediaType?: string) => Promise<StoredFile>;
  /** All the bytes of a file that a step or `storeFile` gave. */
  readFile: (file: unknown) => Promise<Uint8Array>;
  /** The same, a megabyte at a time. */
  streamFile: (file: unknown) => AsyncIterable<Uint8Array>;
  /** The rows of a table that a step gave. It holds only one batch of them at a time. */
  readRows: (table: unknown) => AsyncIterable<Record<string, unknown>>;
}

const wrongKind = (wanted: string, given: unknown) =>
  new WorkflowEngineError(
    'INVALID_INPUT',
    `This needs ${wanted}, and was given ${typeName(given)}.`,
  );

function bytesOf(content: FileContent): Uint8Array | AsyncIterable<Uint8Array> {
  if (typeof content === 'string') return new TextEncoder().encode(content);
  if (content instanceof Blob) return iterate(content.stream());
  if (content instanceof Uint8Array) return content;
  if (Symbol.asyncIterator in Object(content)) return onlyBytes(content);
  throw wrongKind('text, bytes, a Blob or a stream of bytes', content);
}

/** A Node stream with an encoding gives text, which would be stored as zeros. */
async function* onlyBytes(parts: AsyncIterable<unknown>): AsyncGenerator<Uint8Array> {
  for await (const part of parts) {
    if (!(part instanceof Uint8Array)) throw wrongKind('a stream of bytes', part);
    yield part;
  }
}

export function filesIn(blobs: BlobStore, signal = new AbortController().signal): Files {
  async function* streamFile(file: unknown) {
    if (!isFile(file)) throw wrongKind('a file that a step or storeFile gave', file);
    yield* readFile(blobs, file);
  }

  return {
    streamFile,
    storeFile: async (name, content, type) => storeFile(blobs, name, bytesOf(content), type),
    async readFile(file) {
      const parts = [];
      for await (const part of streamFile(file)) parts.push(part);
      return concat(parts);
    },
    async *readRows(table) {
      if (!isTableHandle(table) && !(Array.isArray(table) && table.every(isObject))) {
        throw wrongKind('a table that a step gave, or a list of objects', table);
      }
      const { openTable, toObject } = await import('../tables/table.ts');
      const { columns, batches } = openTable(table, {
        blobs,
        signal,
        log: () => undefined,
        progress: () => undefined,
      });
      for await (const batch of batches) for (const row of batch) yield toObject(row, columns);
    },
  };
}
