// 'millrace/blobs' in Node. It has the same names as in a browser, so one set of types serves both.
import type { ChunkStore } from '../blobs/chunks.ts';
import { BlobError } from '../blobs/errors.ts';

export * from '../blobs/index.ts';
export { DiskChunks } from './disk-chunks.ts';

/** Keeps chunks in an IndexedDB database of that name, which is all Millrace's. Browsers only. */
export const IndexedDBChunks = function IndexedDBChunks() {
  throw new BlobError('UNSUPPORTED', 'Node has no IndexedDB. Use DiskChunks.');
} as unknown as new (name: string) => IndexedDBChunks;
export type IndexedDBChunks = Required<ChunkStore> & { close(): Promise<void> };
