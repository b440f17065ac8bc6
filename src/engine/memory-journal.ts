import {
  accepts,
  type Append,
  type JournalStore,
  type Message,
  type MessageQuery,
  type Owners,
  type PostedMessage,
  type RunQuery,
  type RunRecord,
  type RunSummary,
} from './journal-store.ts';
import type { Entry } from './journal.ts';
import { promised } from './promised.ts';
import { oldestFirst, pageOf } from './run-query.ts';

const copy = <T>(value: T) => JSON.parse(JSON.stringify(value)) as T;
const summaries = (runs: Iterable<RunRecord>) => Array.from(runs, ({ summary }) => summary);

/** Journals that last as long as this object. Like a store on disk, it keeps and gives copies. */
export class MemoryJournal implements JournalStore {
  private readonly runs = new Map<string, RunRecord>();
  /** Each flow's runs, oldest first. */
  private readonly flows = new Map<string, RunRecord[]>();
  private readonly segments = new Map<string, string[]>();
  private log: PostedMessage[] = [];
  private readonly posted = new Set<string>();
  private seq = 0;

  commit(appends: Append[]): Promise<string[]> {
    return promised(() => {
      // Before any write, so that a throw leaves nothing behind.
      const writes = appends.map(({ entries, ...rest }) => ({
        append: { ...copy(rest), entries },
        text: JSON.stringify(entries),
      }));
      const refused = writes.filter(({ append, text }) => !this.append(append, text));
      return refused.map(({ append }) => append.runId);
    });
  }

  claim(
    runId: string,
    { owner, ifEpoch }: { owner?: string; ifEpoch?: number } = {},
  ): Promise<number | undefined> {
    const run = this.runs.get(runId);
    if (!run || (ifEpoch ?? run.epoch) !== run.epoch) return Promise.resolve(undefined);
    run.owner = owner;
    return Promise.resolve(++run.epoch);
  }

  read(runId: string): Promise<Entry[]> {
    return Promise.resolve(this.entries(runId));
  }

  find(runId: string): Promise<RunRecord | undefined> {
    const run = this.runs.get(runId);
    return Promise.resolve(run && copy(run));
  }

  list(flow: string, limit: number): Promise<RunSummary[]> {
    const runs = this.flows.get(flow) ?? [];
    return Promise.resolve(copy(summaries(runs.slice(Math.max(0, runs.length - limit)).reverse())));
  }

  query(query: RunQuery): Promise<{ items: RunSummary[]; total: number }> {
    return Promise.resolve(copy(pageOf(summaries(this.runs.values()), query)));
  }

  unfinished(): Promise<RunSummary[]> {
    const open = summaries(this.runs.values()).filter(({ endedAt }) => endedAt === undefined);
    return Promise.resolve(copy(open.sort(oldestFirst)));
  }

  post(message: Message): Promise<void> {
    return promised(() => {
      if (this.posted.has(message.id)) return;
      this.log.push({ ...copy(message), seq: ++this.seq });
      this.posted.add(message.id);
    });
  }

  messages({ topic, after, since = -Infinity }: MessageQuery): Promise<PostedMessage[]> {
    const later = this.log.slice(this.log.findLastIndex(({ seq }) => seq <= after) + 1);
    const matches = later.filter(
      (each) => each.at >= since && each.topic === (topic ?? each.topic),
    );
    return Promise.resolve(copy(matches));
  }

  lastMessage(): Promise<number> {
    return Promise.resolve(this.seq);
  }

  remove(runIds: string[]): Promise<void> {
    for (const id of runIds) {
      this.runs.delete(id);
      this.segments.delete(id);
    }
    for (const [flow, runs] of this.flows) {
      const kept = runs.filter(({ summary }) => this.runs.has(summary.id));
      if (kept.length > 0) this.flows.set(flow, kept);
      else this.flows.delete(flow);
    }
    return Promise.resolve();
  }

  removeMessages(before: number): Promise<void> {
    for (const { id, at } of this.log) if (at < before) this.posted.delete(id);
    this.log = this.log.filter(({ id }) => this.posted.has(id));
    return Promise.resolve();
  }

  /** Each run's entries, for callers that cannot wait for a promise. */
  *journals(): Generator<Entry[]> {
    for (const id of this.runs.keys()) yield this.entries(id);
  }

  /** Forgets every run and message. `seq` goes on rising, so a reader misses no later message. */
  clear(): void {
    for (const each of [this.runs, this.flows, this.segments, this.posted]) each.clear();
    this.log = [];
  }

  protected entries(runId: string): Entry[] {
    return (this.segments.get(runId) ?? []).flatMap((text) => JSON.parse(text) as Entry[]);
  }

  private append(append: Append, text: string): boolean {
    const { runId, epoch, summary, owner } = append;
    const run = this.runs.get(runId);
    if (!accepts(append, run?.epoch)) return false;
    const segments = this.segments.get(runId) ?? [];
    segments.push(text);
    this.segments.set(runId, segments);
    if (run) run.summary = summary ?? run.summary;
    else if (summary) this.create({ summary, epoch, owner });
    return true;
  }

  private create(run: RunRecord): void {
    const runs = this.flows.get(run.summary.flow) ?? [];
    const before = runs.findLastIndex(({ summary }) => oldestFirst(summary, run.summary) < 0);
    runs.splice(before + 1, 0, run);
    this.flows.set(run.summary.flow, runs);
    this.runs.set(run.summary.id, run);
  }
}

/** For engines that share a store in memory, and so a thread. */
export class MemoryOwners implements Owners {
  private readonly alive = new Set<string>();

  hold(owner: string): Promise<() => Promise<void>> {
    this.alive.add(owner);
    return Promise.resolve(() => promised(() => void this.alive.delete(owner)));
  }

  isAlive(owner: string): Promise<boolean> {
    return Promise.resolve(this.alive.has(owner));
  }
}
