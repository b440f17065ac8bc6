import { readFile, storeFile, type FileValue } from './file.ts';
import { concat } from './chunks.ts';
import { MemoryChunks } from './memory-chunks.ts';
import { BlobStore } from './store.ts';

export const HEAD_BYTES = 128 * 1024;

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
  const start = concat(parts);
  const isWhole = size <= HEAD_BYTES;
  const bytes = isWhole ? start : start.subarray(0, placeToCut(start));
  const scratch = new BlobStore(new MemoryChunks());
  return { blobs: scratch, file: await storeFile(scratch, file.name, bytes), isWhole };
}

/** After the last line break that fits, or else before an ASCII character, which splits no other. */
function placeToCut(bytes: Uint8Array): number {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || second === 0;
  const width = isLittle || (first === 0xfe && second === 0xff) || first === 0 ? 2 : 1;
  const view = new DataView(bytes.buffer);
  const unitAt = (at: number) => (width === 1 ? view.getUint8(at) : view.getUint16(at, isLittle));

  let beforeAscii: number | undefined;
  for (let at = HEAD_BYTES - width; at > 0; at -= width) {
    const unit = unitAt(at);
    if (unit === 0x0a || unit === 0x0d) return at + width;
    if (unit < 0x80) beforeAscii ??= at;
  }
  return beforeAscii ?? HEAD_BYTES;
}
