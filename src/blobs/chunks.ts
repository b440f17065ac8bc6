import type { Bytes } from './hash.ts';
import type { Holds } from './holds.ts';

export interface ChunkInfo {
  key: string;
  size: number;
  /** When it was first put, in milliseconds since 1970. */
  createdAt?: number;
  /** `delete` would leave it. */
  readOnly?: boolean;
}

/**
 * The storage under a blob store. Writes may repeat or race, and the last one wins.
 * `put` resolves once the bytes would survive a power cut, since a journal may then refer to them.
 */
export interface ChunkStore {
  get(key: string): Promise<Bytes | undefined>;
  put(key: string, bytes: Bytes): Promise<void>;
  /** For listing: the keys that start with `prefix` and sort after `after`, in ASCII order. */
  list?(prefix: string, after?: string): AsyncIterable<ChunkInfo>;
  /** For deleting and collecting. Unknown keys are passed over. */
  delete?(keys: string[]): Promise<void>;
  /** For deleting and collecting while others write. */
  readonly holds?: Holds;
}

export function concat(parts: readonly Uint8Array[]): Bytes {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Cuts a stream into pieces of exactly `size` bytes; the last is shorter, and may be empty. */
export async function* cutIntoChunks(
  source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  size: number,
): AsyncGenerator<Bytes> {
  let parts: Uint8Array[] = [];
  let held = 0;
  for await (let part of source) {
    while (held + part.length >= size) {
      yield concat([...parts, part.subarray(0, size - held)]);
      part = part.subarray(size - held);
      parts = [];
      held = 0;
    }
    parts.push(part);
    held += part.length;
  }
  yield concat(parts);
}
