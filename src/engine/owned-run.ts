import pLimit from 'p-limit';
import type { Committer, Lease } from './committer.ts';
import { deferred } from './deferred.ts';
import type { Entry, RunEvent } from './journal.ts';
import type { Persistence } from './persistence.ts';
import type { Ports } from './ports.ts';
import type { RunState } from './run-state.ts';
import { store, type Stored } from './stored.ts';

/** How many of one run's handlers work at once. A waiting step takes no place. */
export const PARALLEL_STEPS = 32;

/** A run that this process owns: its state, the right to add to it, and the ways it can stop. */
export class OwnedRun {
  readonly state: RunState;
  readonly inTurn = pLimit(PARALLEL_STEPS);
  /** Aborts when ownership ends. Nothing is recorded after that. */
  readonly lost: AbortSignal;
  /** Aborts on `lost` and on cancel: handlers must end. */
  readonly stopped: AbortSignal;
  /** Aborts on `stopped` and on failure: nothing new starts. */
  readonly halted: AbortSignal;
  private readonly loss = new AbortController();
  private readonly cancellation = new AbortController();
  private readonly failure = new AbortController();
  private change = deferred();
  private lastCommit = Promise.resolve();

  constructor(
    private readonly lease: Lease,
    readonly ports: Ports,
    private readonly committer: Committer,
    private readonly persistence: Persistence,
  ) {
    this.state = lease.state;
    this.lost = this.loss.signal;
    this.stopped = AbortSignal.any([this.lost, this.cancellation.signal]);
    this.halted = AbortSignal.any([this.stopped, this.failure.signal]);
    this.react();
  }

  /** Takes effect in `state` at once. To know that it is durable, await `committed`. */
  record(event: RunEvent): void {
    if (this.lost.aborted) return;
    const entry = { ...event, at: this.ports.clock.now() };
    this.state.apply(entry);
    this.append(entry);
    this.react();
  }

  /** For an entry that `state` already holds. */
  append(entry: Entry): void {
    const commit = this.committer.append(this.lease, entry);
    if (commit !== this.lastCommit) commit.catch((error: unknown) => this.release(error));
    this.lastCommit = commit;
  }

  /** Resolves once all that was recorded is durable. Rejects if the run is no longer ours. */
  async committed(): Promise<void> {
    await this.lastCommit;
    this.lost.throwIfAborted();
  }

  store(value: unknown): Promise<Stored> {
    return store(value, (bytes) => this.persistence.insist(() => this.ports.blobs.put(bytes)));
  }

  /** Resolves with the next entry, or when ownership ends. */
  changed(): Promise<void> {
    return this.change.promise;
  }

  release(reason: unknown): void {
    this.loss.abort(reason);
    this.react();
  }

  private react(): void {
    if (this.state.cancelling) this.cancellation.abort(new Error('The run was cancelled.'));
    if (this.state.failure) this.failure.abort();
    this.change.resolve();
    this.change = deferred();
  }
}
