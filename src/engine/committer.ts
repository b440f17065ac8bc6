import { deferred, type Deferred } from './deferred.ts';
import type { Append, JournalStore } from './journal-store.ts';
import type { Entry, RunStatus } from './journal.ts';
import type { Persistence } from './persistence.ts';
import type { Clock } from './ports.ts';
import type { RunState } from './run-state.ts';

export class TakenOverError extends Error {
  override readonly name = 'TakenOverError';

  constructor(runId: string) {
    super(`Run ${runId} was taken over by another process, and goes on there.`);
  }
}

/** One owner's hold on one run. */
export interface Lease {
  state: RunState;
  epoch: number;
  /** Who the store is told holds a run that this lease creates. */
  owner?: string;
  /** The status in the stored summary. */
  listedAs?: RunStatus;
}

interface Pending {
  from: number;
  entries: Entry[];
  committed: Deferred<void>;
}

/**
 * Groups commits. Whatever any run records during one turn, or while the last commit is under way,
 * goes into one transaction: so a step's result travels with the next step's intent.
 */
export class Committer {
  private pending = new Map<Lease, Pending>();
  private draining: Promise<void> | undefined;

  constructor(
    private readonly journal: JournalStore,
    private readonly clock: Clock,
    private readonly persistence: Persistence,
    private readonly onCommit: (append: Append) => void,
  ) {}

  /** Takes the entry last applied to the lease's state. Resolves once it is durable. */
  append(lease: Lease, entry: Entry): Promise<void> {
    let pending = this.pending.get(lease);
    if (!pending) {
      pending = { from: lease.state.length - 1, entries: [], committed: deferred() };
      this.pending.set(lease, pending);
    }
    pending.entries.push(entry);
    this.draining ??= this.drain();
    return pending.committed.promise;
  }

  async idle(): Promise<void> {
    await this.draining;
  }

  private async drain(): Promise<void> {
    while (this.pending.size > 0) {
      await this.clock.nextTurn();
      const group = [...this.pending].map(([lease, { committed, ...tail }]) => ({
        append: appendOf(lease, tail),
        committed,
      }));
      this.pending = new Map();
      try {
        const appends = group.map(({ append }) => append);
        const refused = new Set(await this.persistence.insist(() => this.journal.commit(appends)));
        for (const { append, committed } of group) {
          if (refused.has(append.runId)) committed.reject(new TakenOverError(append.runId));
          else this.announce(append, committed);
        }
      } catch (error) {
        // Writing what came after would leave a gap in the journal.
        for (const { committed } of [...group, ...this.pending.values()]) committed.reject(error);
        this.pending.clear();
      }
    }
    this.draining = undefined;
  }

  /** An observer that throws stops the run that it was told of, and loses no entry of any. */
  private announce(append: Append, committed: Deferred<void>): void {
    try {
      this.onCommit(append);
      committed.resolve();
    } catch (error) {
      committed.reject(error);
    }
  }
}

function appendOf(lease: Lease, tail: Pick<Append, 'from' | 'entries'>): Append {
  const { state, epoch, owner, listedAs } = lease;
  lease.listedAs = state.status;
  return {
    runId: state.id,
    epoch,
    ...tail,
    ...(tail.from === 0 && owner !== undefined && { owner }),
    ...(state.status !== listedAs && { summary: state.summary }),
  };
}
