import { concat } from '../blobs/chunks.ts';
import type { BlobContent } from '../blobs/content.ts';
import { hasCode } from '../blobs/errors.ts';
import { isFile, readFile } from '../blobs/file.ts';
import { fileOf, type FileDetails, type StoredFile } from '../blobs/reference.ts';
import type { BlobStore } from '../blobs/store.ts';
import { messageOf } from '../flow/errors.ts';
import { isObject, typeName } from '../flow/json.ts';
import { isTableHandle } from '../tables/handle.ts';
import { WorkflowEngineError } from './errors.ts';

export type { StoredFile };
export type FileContent = BlobContent;

/** The files and tables that steps pass on by reference. */
export interface Files {
  /**
   * Puts a file into the storage. `details` may be just the media type. A step's file lasts while a
   * run refers to it, and an engine's until `blobs.release` too.
   */
  storeFile: (
    name: string,
    content: FileContent,
    details?: string | FileDetails,
  ) => Promise<StoredFile>;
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

/** Callers know this refusal by the engine's own error. */
function asInvalidInput(error: unknown): never {
  if (!hasCode(error, 'INVALID')) throw error;
  throw new WorkflowEngineError('INVALID_INPUT', messageOf(error));
}

export function filesIn(blobs: BlobStore, signal = new AbortController().signal): Files {
  async function* streamFile(file: unknown) {
    if (!isFile(file)) throw wrongKind('a file that a step or storeFile gave', file);
    yield* readFile(blobs, file);
  }

  return {
    streamFile,
    storeFile: (name, content, details) =>
      blobs
        .put(content)
        .then((blob) =>
          fileOf(blob, name, typeof details === 'string' ? { mediaType: details } : details),
        )
        .catch(asInvalidInput),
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
