import { Abort } from '../../engine/abort.ts';
import { deferred, type Deferred } from '../../engine/deferred.ts';
import type { Entry } from '../../engine/journal.ts';
import { History, type PlacedDraft } from './history.ts';

/** Tells one event, and never rejects. The next is held back until it resolves. */
export type Tell = (draft: PlacedDraft, entry: Entry) => Promise<void>;

/** Announces one run's committed entries, strictly in their order. */
export class Announcer {
  /** Fires once the run's end has been told. */
  readonly ended = new Abort();
  private readonly history: History;
  private readonly waiting = new Map<number, Deferred<void>>();
  private queue = Promise.resolve();
  private told: number;

  constructor(
    runId: string,
    /** What earlier owners recorded, and so announced. */
    past: readonly Entry[],
    private readonly tell: Tell,
    private readonly nextTurn: () => Promise<void>,
  ) {
    this.history = new History(runId);
    for (const entry of past) this.history.next(entry);
    this.told = past.length;
  }

  announce(entries: readonly Entry[]): void {
    const batch = entries.map((entry) => ({ entry, drafts: this.history.next(entry) }));
    this.queue = this.queue.then(async () => {
      for (const { entry, drafts } of batch) {
        for (const each of drafts) await this.tell(each, entry);
        this.waiting.get(++this.told)?.resolve();
        this.waiting.delete(this.told);
        // Whoever started the run now learns its id, and has until the next turn to subscribe.
        if (entry.type === 'run.started') await this.nextTurn();
        if (entry.type === 'run.ended') this.ended.abort();
      }
    });
  }

  /** Resolves once that many entries have been committed and told. */
  async hasTold(count: number): Promise<void> {
    if (count <= this.told) return;
    const waiter = this.waiting.get(count) ?? deferred();
    this.waiting.set(count, waiter);
    await waiter.promise;
  }

  /** Resolves once all that is committed by now has been told. */
  idle(): Promise<void> {
    return this.queue;
  }
}
