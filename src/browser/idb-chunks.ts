import type { ChunkStore } from '../blobs/chunks.ts';
import type { Bytes } from '../blobs/hash.ts';
import type { Database } from './database.ts';

export class IdbChunks implements ChunkStore {
  constructor(private readonly database: Database) {}

  async get(key: string): Promise<Bytes | undefined> {
    return (await this.database.open()).get('chunks', key);
  }

  async put(key: string, bytes: Bytes): Promise<void> {
    await this.database.write(['chunks'], ({ store }) => store.put(bytes, key));
  }
}
