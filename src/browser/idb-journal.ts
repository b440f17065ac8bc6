import {
  accepts,
  type Append,
  type JournalStore,
  type Message,
  type MessageQuery,
  type PostedMessage,
  type RunQuery,
  type RunRecord,
  type RunSummary,
} from '../engine/journal-store.ts';
import type { Entry } from '../engine/journal.ts';
import type { Database } from './database.ts';
import { RunSelection, UNFINISHED } from './idb-run-selection.ts';

export class IdbJournal implements JournalStore {
  constructor(private readonly database: Database) {}

  commit(appends: Append[]): Promise<string[]> {
    return this.database.write(['runs', 'segments'], async (transaction) => {
      const runs = transaction.objectStore('runs');
      // Before any write, so that a throw leaves no request behind.
      const texts = appends.map(({ entries }) => JSON.stringify(entries));
      const held = await Promise.all(appends.map(({ runId }) => runs.get(runId)));
      const changed = new Map<string, RunRecord>();
      const segment = new Map<string, string>();
      const refused = [];
      for (const [at, append] of appends.entries()) {
        const { runId, epoch, summary } = append;
        const run = changed.get(runId) ?? held[at];
        if (!accepts(append, run?.epoch)) {
          refused.push(runId);
          continue;
        }
        segment.set(runId, joined(segment.get(runId), texts[at] ?? '[]'));
        if (summary) changed.set(runId, { epoch, summary, owner: (run ?? append).owner });
      }
      const writes: Promise<unknown>[] = [...changed.values()].map((run) => runs.put(run));
      if (segment.size > 0)
        writes.push(transaction.objectStore('segments').add(recordOf([...segment])));
      await Promise.all(writes);
      return refused;
    });
  }

  claim(
    runId: string,
    { owner, ifEpoch }: { owner?: string; ifEpoch?: number } = {},
  ): Promise<number | undefined> {
    return this.database.write(['runs'], async ({ store }) => {
      const run = await store.get(runId);
      if (!run || (ifEpoch ?? run.epoch) !== run.epoch) return undefined;
      await store.put({ epoch: run.epoch + 1, summary: run.summary, owner });
      return run.epoch + 1;
    });
  }

  async read(runId: string): Promise<Entry[]> {
    const segments = await (await this.database.open()).getAllFromIndex('segments', 'run', runId);
    return segments.flatMap(
      ({ runs, entries }) => JSON.parse(entries[runs.indexOf(runId)] ?? '[]') as Entry[],
    );
  }

  async find(runId: string): Promise<RunRecord | undefined> {
    const run = await (await this.database.open()).get('runs', runId);
    if (!run) return undefined;
    const { summary, epoch, owner } = run;
    return { summary, epoch, ...(owner !== undefined && { owner }) };
  }

  async list(flow: string, limit: number): Promise<RunSummary[]> {
    return new RunSelection(await this.database.open(), { flow, limit }).page();
  }

  async query(query: RunQuery): Promise<{ items: RunSummary[]; total: number }> {
    return new RunSelection(await this.database.open(), query).pageAndTotal();
  }

  async unfinished(): Promise<RunSummary[]> {
    return (await this.query({ statuses: UNFINISHED, ascending: true, limit: Infinity })).items;
  }

  post(message: Message): Promise<void> {
    return this.database.write(['messages'], async ({ store }) => {
      // Through JSON, so that it comes back as it would from any other store.
      const record = JSON.parse(JSON.stringify(message)) as Message;
      if ((await store.index('id').count(message.id)) === 0) await store.add(record);
    });
  }

  async messages({ topic, after, since = -Infinity }: MessageQuery): Promise<PostedMessage[]> {
    const { store } = (await this.database.open()).transaction('messages');
    let cursor;
    if (topic === undefined) {
      cursor = await store.openCursor(IDBKeyRange.lowerBound(after, true));
    } else {
      cursor = await store.index('topic').openCursor(IDBKeyRange.only(topic));
      if (cursor && cursor.primaryKey <= after)
        cursor = await cursor.continuePrimaryKey(topic, after + 1);
    }
    const found = [];
    for (; cursor; cursor = await cursor.continue()) {
      if (cursor.value.at >= since) found.push({ ...cursor.value, seq: cursor.primaryKey });
    }
    return found;
  }

  async lastMessage(): Promise<number> {
    const { store } = (await this.database.open()).transaction('messages');
    return (await store.openKeyCursor(null, 'prev'))?.key ?? 0;
  }

  remove(runIds: string[]): Promise<void> {
    return this.database.write(['runs', 'segments'], async (transaction) => {
      const segments = transaction.objectStore('segments');
      const gone = new Set(runIds);
      const keys = await Promise.all(runIds.map((id) => segments.index('run').getAllKeys(id)));
      await Promise.all(runIds.map((id) => transaction.objectStore('runs').delete(id)));
      // One at a time: together they could be more than memory holds.
      for (const key of new Set(keys.flat())) {
        const { runs = [], entries = [] } = (await segments.get(key)) ?? {};
        const kept = runs.flatMap((id, at): Part[] =>
          gone.has(id) ? [] : [[id, entries[at] ?? '[]']],
        );
        await (kept.length > 0 ? segments.put(recordOf(kept), key) : segments.delete(key));
      }
    });
  }

  removeMessages(before: number): Promise<void> {
    return this.database.write(['messages'], async ({ store }) => {
      const keys = await store.index('at').getAllKeys(IDBKeyRange.upperBound(before, true));
      await Promise.all(keys.map((key) => store.delete(key)));
    });
  }
}

/** A run's share of a segment: its id, and its entries as JSON. */
type Part = [string, string];

const recordOf = (parts: Part[]) => ({
  runs: parts.map(([id]) => id),
  entries: parts.map(([, text]) => text),
});

/** A segment has one part for each run, however many appends it had. */
const joined = (first: string | undefined, second: string) =>
  first === undefined
    ? second
    : JSON.stringify([first, second].flatMap((text) => JSON.parse(text) as Entry[]));
