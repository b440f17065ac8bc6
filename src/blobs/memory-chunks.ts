import type { ChunkInfo, ChunkStore } from './chunks.ts';
import type { Bytes } from './hash.ts';
import { MemoryHolds, type Holds } from './holds.ts';

/** Keeps chunks for as long as this object lasts. Like a store on disk, it keeps and gives copies. */
export class MemoryChunks implements ChunkStore {
  readonly holds: Holds = new MemoryHolds();
  /** @internal */
  readonly records = new Map<string, Bytes>();
  private readonly times = new WeakMap<Bytes, number>();
  /** The keys in order, until one is added. It may still have some that were deleted. */
  private sorted: string[] | undefined;

  get(key: string): Promise<Bytes | undefined> {
    return Promise.resolve(this.records.get(key)?.slice());
  }

  put(key: string, bytes: Bytes): Promise<void> {
    const [earlier, copy] = [this.records.get(key), new Uint8Array(bytes)];
    if (!earlier) this.sorted = undefined;
    this.times.set(copy, (earlier && this.times.get(earlier)) ?? Date.now());
    this.records.set(key, copy);
    return Promise.resolve();
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- the port is asynchronous
  async *list(prefix: string, after = ''): AsyncGenerator<ChunkInfo> {
    const keys = (this.sorted ??= [...this.records.keys()].sort());
    let [at, end] = [0, keys.length];
    while (at < end) {
      const middle = (at + end) >>> 1;
      const key = keys[middle] ?? '';
      if (key < prefix || key <= after) at = middle + 1;
      else end = middle;
    }
    for (let key = keys[at]; key?.startsWith(prefix); key = keys[++at]) {
      const bytes = this.records.get(key);
      if (bytes) yield { key, size: bytes.length, createdAt: this.times.get(bytes) };
    }
  }

  delete(keys: string[]): Promise<void> {
    for (const key of keys) this.records.delete(key);
    return Promise.resolve();
  }
}
