import type { BlobId } from '../blobs/hash.ts';
import type { BlobStore, StoredBlob } from '../blobs/store.ts';
import type { Json } from '../flow/json.ts';
import type { Persistence } from './persistence.ts';

/** A value in the journal. A large one is kept as a blob, with what a card needs to describe it. */
export type Stored = { value: Json } | { blob: BlobId; size: number; items?: number };

const INLINE_LIMIT = 16 * 1024;

/** Serialises at once, so that the first run sees exactly what a resumed one would. */
export async function store(
  value: unknown,
  put: (bytes: Uint8Array) => Promise<StoredBlob>,
): Promise<Stored> {
  if (typeof value === 'function' || typeof value === 'symbol') {
    throw new Error(`A ${typeof value} cannot be kept. Give a value that JSON can hold.`);
  }
  const text = JSON.stringify(value ?? null);
  if (text.length <= INLINE_LIMIT) return { value: JSON.parse(text) as Json };
  const { id, size } = await put(new TextEncoder().encode(text));
  return { blob: id, size, ...(Array.isArray(value) && { items: value.length }) };
}

/** Readies a value for the journal, and waits out a store that refuses a large one. */
export function storeIn(blobs: BlobStore, persistence: Persistence, value: unknown) {
  return store(value, (bytes) => persistence.insist(() => blobs.put(bytes)));
}

export async function load(blobs: BlobStore, stored: Stored): Promise<Json> {
  return 'value' in stored ? stored.value : ((await blobs.json(stored.blob)) as Json);
}
