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
    if (await this.write(key, bytes, { replace: false })) return;
    const earlier = await this.get(key).catch(() => undefined);
    if (!earlier || indexedDB.cmp(earlier, bytes) !== 0)
      await this.write(key, bytes, { replace: true });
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

  private write(key: string, bytes: Bytes, { replace }: { replace: boolean }): Promise<boolean> {
    return this.database.write(['chunks', 'chunkFacts'], async (transaction) => {
      const chunks = transaction.objectStore('chunks');
      if (!replace && (await chunks.getKey(key)) !== undefined) return false;
      const facts = { size: bytes.length, createdAt: Date.now() };
      await Promise.all([
        chunks.put(bytes, key),
        transaction.objectStore('chunkFacts').put(facts, key),
      ]);
      return true;
    });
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
