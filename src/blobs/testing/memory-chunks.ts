import type { ChunkStore } from '../chunks.ts';

export class MemoryChunks implements ChunkStore {
  readonly records = new Map();

  async get(key) {
    return this.records.get(key);
  }

  async put(key, bytes) {
    this.records.set(key, bytes.slice());
  }
}
