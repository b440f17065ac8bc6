import type { ChunkStore } from '../chunks.ts';
import { sha256 } from '../hash.ts';
import { BlobStore, CHUNK_SIZE } from '../store.ts';

/** Opens the one store of a test. Calling it again gives another connection to the same data. */
export type Checks = Record<string, (open: () => ChunkStore) => Promise<void>>;

export const utf8 = (text) => new TextEncoder().encode(text);
export const idOf = (content) => sha256(typeof content === 'string' ? utf8(content) : content);

/** The same bytes every time, with no two chunks alike. */
export function noise(size, seed = 1) {
  const words = new Uint32Array(Math.ceil(size / 4));
  for (let at = 0; at < words.length; at++)
    words[at] = seed = Math.imul(seed, 1664525) + 1013904223;
  return new Uint8Array(words.buffer, 0, size);
}

/** One full chunk, and five bytes more. */
export const LARGE = noise(CHUNK_SIZE + 5);
export const TAIL = LARGE.slice(CHUNK_SIZE);

/** It fills one buffer again and again, as some readers of files do. */
export async function* inPieces(bytes, size) {
  const buffer = new Uint8Array(size);
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

/** A store in which `roots` stands for the journals. */
export const storeOn = (chunks, roots: string[] = [], options = {}) =>
  new BlobStore(chunks, { references: () => roots, ...options });

/** Puts a blob that is neither kept nor held afterwards. */
export const loose = async (blobs, content) =>
  (await blobs.holding((held) => held.put(content))).id;

export const listed = async (blobs) => (await blobs.list()).blobs.map(({ id }) => id);

export async function keysIn(chunks) {
  const keys = [];
  for await (const { key } of chunks.list('')) keys.push(key);
  return keys;
}

async function refusal(promise) {
  const error = await promise.then(
    () => undefined,
    (error) => error,
  );
  if (!error) throw new Error('Expected a refusal.');
  return `${error.code}: ${error.message}`;
}

export async function refuses(promise, ...parts) {
  const text = await refusal(promise);
  if (!parts.every((part) => text.includes(part)))
    throw new Error(`Expected ${parts}, got ${text}`);
}
