import type { ChunkStore } from './chunks.ts';
import type { Bytes } from './hash.ts';

export class MemoryChunks implements ChunkStore {
  readonly records = new Map<string, Bytes>();

  get(key: string): Promise<Bytes | undefined> {
    return Promise.resolve(this.records.get(key));
  }

  put(key: string, bytes: Bytes): Promise<void> {
    this.records.set(key, bytes.slice());
    return Promise.resolve();
  }
}
