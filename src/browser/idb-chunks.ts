import type { ChunkInfo, ChunkStore } from '../blobs/chunks.ts';
import type { Bytes } from '../blobs/hash.ts';
import type { Holds } from '../blobs/holds.ts';
import type { Database } from './database.ts';
import { LockHolds } from './lock-holds.ts';

const PAGE = 1000;

export class IdbChunks implements ChunkStore {
  readonly holds: Holds;

  constructor(protected readonly database: Database) {
    this.holds = new LockHolds(database.name);
  }

  async get(key: string): Promise<Bytes | undefined> {
    return (await this.database.open()).get('chunks', key);
  }

  /** Bytes that are there already are not written again, and so need no room. */
  async put(key: string, bytes: Bytes): Promise<void> {
    try {
      // Asking first would keep the transaction open for one more round trip.
      await this.write('add', key, bytes);
    } catch (error) {
      if (!(error instanceof DOMException && error.name === 'ConstraintError')) throw error;
      const earlier = await this.get(key).catch(() => undefined);
      if (!earlier || indexedDB.cmp(earlier, bytes) !== 0) await this.write('put', key, bytes);
    }
  }

  async *list(prefix: string, after = ''): AsyncGenerator<ChunkInfo> {
    const end = `${prefix}~`;
    for (let last: string | undefined = after; last !== undefined && last < end;) {
      const range = IDBKeyRange.bound(last < prefix ? prefix : last, end, last >= prefix);
      const transaction = (await this.database.open()).transaction(['chunks', 'chunkFacts']);
      const [keys, known, facts] = await Promise.all([
        transaction.objectStore('chunks').getAllKeys(range, PAGE),
        transaction.objectStore('chunkFacts').getAllKeys(range, PAGE),
        transaction.objectStore('chunkFacts').getAll(range, PAGE),
      ]);
      const factsOf = new Map(known.map((key, at) => [key, facts[at]]));
      const measured = await this.measure(keys.filter((key) => !factsOf.has(key)));
      for (const key of keys) yield { key, size: measured.get(key) ?? 0, ...factsOf.get(key) };
      last = keys.at(PAGE - 1);
    }
  }

  /** A transaction that only deletes is allowed on a full disk. */
  async delete(keys: string[]): Promise<void> {
    await this.database.write(['chunks', 'chunkFacts'], (transaction) =>
      Promise.all(
        keys.flatMap((key) => [
          transaction.objectStore('chunks').delete(key),
          transaction.objectStore('chunkFacts').delete(key),
        ]),
      ),
    );
  }

  private async write(how: 'add' | 'put', key: string, bytes: Bytes): Promise<void> {
    await this.database.write(['chunks', 'chunkFacts'], (transaction) =>
      Promise.all([
        transaction.objectStore('chunks')[how](bytes, key),
        transaction
          .objectStore('chunkFacts')
          .put({ size: bytes.length, createdAt: Date.now() }, key),
      ]),
    );
  }

  /** Version 2 recorded no sizes. They are noted if there is room, so that each is loaded once. */
  private async measure(keys: string[]): Promise<Map<string, number>> {
    const sizes = new Map<string, number>();
    if (keys.length === 0) return sizes;
    for (const key of keys)
      sizes.set(key, (await this.get(key).catch(() => undefined))?.length ?? 0);
    const noting = this.database.write(['chunks', 'chunkFacts'], (transaction) =>
      Promise.all(
        [...sizes].map(async ([key, size]) => {
          if (size > 0 && (await transaction.objectStore('chunks').getKey(key)))
            await transaction.objectStore('chunkFacts').put({ size }, key);
        }),
      ),
    );
    await noting.catch(() => undefined);
    return sizes;
  }
}
