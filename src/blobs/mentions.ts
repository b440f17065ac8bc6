import { concat } from './chunks.ts';
import type { BlobId } from './hash.ts';

const LENGTH = 64;
const decoder = new TextDecoder();

const isHex = (byte = 0) => (byte >= 0x30 && byte <= 0x39) || (byte >= 0x61 && byte <= 0x66);

/**
 * Whatever could be a blob's id, wherever it stands, so that collection need know no format.
 * An id covers one of every 64 bytes, and only those are looked at.
 */
export function* idsIn(content: string | Uint8Array): Generator<BlobId> {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const idAt = (start: number) => decoder.decode(bytes.subarray(start, start + LENGTH)) as BlobId;
  for (let at = LENGTH - 1; at < bytes.length; at += LENGTH) {
    if (!isHex(bytes[at])) continue;
    let start = at;
    while (isHex(bytes[start - 1])) start--;
    while (isHex(bytes[at])) at++;
    if (at - start >= LENGTH) yield idAt(start);
    // Such as one that follows the "f" of an escape.
    if (at - start > LENGTH) yield idAt(at - LENGTH);
  }
}

/** The ids in a chunk, and one that lies across its border with the chunk before. */
export function* idsAcross(before: Uint8Array | undefined, chunk: Uint8Array): Generator<BlobId> {
  if (before) yield* idsIn(concat([before.subarray(-2 * LENGTH), chunk.subarray(0, 2 * LENGTH)]));
  yield* idsIn(chunk);
}

/** Only a stored value can refer to other blobs. A large file of any other kind is never searched. */
export const startsLikeJson = (bytes: Uint8Array) =>
  /^\s*["[{]/.test(decoder.decode(bytes.subarray(0, 1024)));
