import { readFile, storeFile, type FileValue } from './file.ts';
import { concat } from './chunks.ts';
import { MemoryChunks } from './memory-chunks.ts';
import { BlobStore } from './store.ts';

const HEAD_BYTES = 128 * 1024;

/**
 * The start of a file, as a file of its own in a store that is thrown away. It is small enough to
 * read on the UI thread, and ends with a whole line.
 */
export async function headOf(blobs: BlobStore, file: FileValue) {
  const parts = [];
  let size = 0;
  for await (const part of readFile(blobs, file)) {
    parts.push(part);
    size += part.length;
    if (size > HEAD_BYTES) break;
  }
  let bytes = concat(parts);
  const isWhole = size <= HEAD_BYTES;
  if (!isWhole) {
    const lineEnd = bytes.lastIndexOf(0x0a, HEAD_BYTES) + 1 || HEAD_BYTES;
    // In little-endian UTF-16 a zero byte belongs to the line break.
    bytes = bytes.slice(0, lineEnd % 2 === 1 && bytes[lineEnd] === 0 ? lineEnd + 1 : lineEnd);
  }
  const scratch = new BlobStore(new MemoryChunks());
  return { blobs: scratch, file: await storeFile(scratch, file.name, bytes), isWhole };
}
