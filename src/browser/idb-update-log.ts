import type { UpdateLog } from '../workspace/saving.ts';
import type { Database } from './database.ts';

/** Positions only ever rise, so a reader misses nothing: not even across a compaction. */
export class IdbUpdateLog implements UpdateLog {
  private read = 0;

  constructor(
    private readonly database: Database,
    private readonly workspace: string,
  ) {}

  append(update: Uint8Array): Promise<void> {
    return this.database.write(['updates'], async ({ store }) => {
      const last = (await store.openKeyCursor(this.after(0), 'prev'))?.key[1] ?? 0;
      await store.add(update, [this.workspace, last + 1]);
    });
  }

  async readNew(): Promise<Uint8Array[]> {
    const { store } = (await this.database.open()).transaction('updates');
    const range = this.after(this.read);
    const [updates, last] = await Promise.all([
      store.getAll(range),
      store.openKeyCursor(range, 'prev'),
    ]);
    this.read = Math.max(this.read, last?.key[1] ?? 0);
    return updates;
  }

  compact(merge: (updates: Uint8Array[]) => Uint8Array): Promise<void> {
    return this.database.write(['updates'], async ({ store }) => {
      const all = this.after(0);
      const [updates, last] = await Promise.all([
        store.getAll(all),
        store.openKeyCursor(all, 'prev'),
      ]);
      if (!last) return;
      await Promise.all([store.delete(all), store.add(merge(updates), last.key)]);
    });
  }

  private after(position: number): IDBKeyRange {
    return IDBKeyRange.bound([this.workspace, position], [this.workspace, Infinity], true);
  }
}
