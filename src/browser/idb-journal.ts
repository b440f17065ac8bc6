import {
  accepts,
  type Append,
  type JournalStore,
  type RunSummary,
} from '../engine/journal-store.ts';
import type { Entry } from '../engine/journal.ts';
import type { Database } from './database.ts';

export class IdbJournal implements JournalStore {
  constructor(private readonly database: Database) {}

  commit(appends: Append[]): Promise<string[]> {
    return this.database.write(['runs', 'segments'], async (transaction) => {
      const runs = transaction.objectStore('runs');
      const held = await Promise.all(appends.map(({ runId }) => runs.get(runId)));
      const accepted = new Set(appends.filter((append, at) => accepts(append, held[at]?.epoch)));

      // Before any write, so that a throw leaves no request behind.
      const segment = {
        runs: [...accepted].map(({ runId }) => runId),
        entries: [...accepted].map(({ entries }) => JSON.stringify(entries)),
      };
      const writes: Promise<unknown>[] = [];
      for (const { epoch, summary } of accepted) {
        if (!summary) continue;
        const unfinishedSince = summary.endedAt === undefined ? summary.startedAt : undefined;
        writes.push(runs.put({ epoch, summary, unfinishedSince }));
      }
      if (accepted.size > 0) writes.push(transaction.objectStore('segments').add(segment));
      await Promise.all(writes);
      return appends.filter((append) => !accepted.has(append)).map(({ runId }) => runId);
    });
  }

  claim(runId: string): Promise<number | undefined> {
    return this.database.write(['runs'], async ({ store }) => {
      const run = await store.get(runId);
      if (!run) return undefined;
      await store.put({ ...run, epoch: run.epoch + 1 });
      return run.epoch + 1;
    });
  }

  async read(runId: string): Promise<Entry[]> {
    const segments = await (await this.database.open()).getAllFromIndex('segments', 'run', runId);
    return segments.flatMap(
      ({ runs, entries }) => JSON.parse(entries[runs.indexOf(runId)] ?? '[]') as Entry[],
    );
  }

  async list(flow: string, limit: number): Promise<RunSummary[]> {
    const index = (await this.database.open()).transaction('runs').store.index('flow');
    const summaries = [];
    const range = IDBKeyRange.bound([flow, -Infinity], [flow, Infinity]);
    let cursor = await index.openCursor(range, 'prev');
    while (cursor && summaries.length < limit) {
      summaries.push(cursor.value.summary);
      cursor = await cursor.continue();
    }
    return summaries;
  }

  async unfinished(): Promise<RunSummary[]> {
    const runs = await (await this.database.open()).getAllFromIndex('runs', 'unfinished');
    return runs.map(({ summary }) => summary);
  }
}
