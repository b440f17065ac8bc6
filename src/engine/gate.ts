import pLimit, { type LimitFunction } from 'p-limit';
import { Abort } from './abort.ts';
import { deferred, type Deferred } from './deferred.ts';
import type { Place, Rank } from './line.ts';
import type { RunState } from './run-state.ts';

/** How many of one run's handlers work at once, unless it says otherwise. A waiting step takes no place. */
export const PARALLEL_STEPS = 32;

/**
 * Decides when a run's handlers may start: not while it is paused or being drained, and only while
 * it has one of the engine's places. A run that has nothing to do but wait gives its place up.
 */
export class Gate {
  private readonly limit: LimitFunction;
  /** It waits for its time or its place, and so has not begun here. */
  admitting = true;
  private draining = false;
  private working = 0;
  private blocked = 0;
  private change: Deferred<void> | undefined;
  private shut = new Abort();

  constructor(
    private readonly state: RunState,
    readonly place: Place,
    /** Orders the runs that were accepted in one millisecond. */
    private readonly arrival: number,
  ) {
    this.limit = pLimit(state.header.stepConcurrency ?? PARALLEL_STEPS);
  }

  /** A run that has begun goes before any that has not. */
  get rank(): Rank {
    const { admittedAt, header, startedAt } = this.state;
    return [admittedAt === undefined ? 1 : 0, -(header.priority ?? 0), startedAt, this.arrival];
  }

  get isShut(): boolean {
    return this.state.paused || this.draining;
  }

  /** Fires when it is next shut. */
  get shutting(): Abort {
    if (this.isShut) this.shut.abort();
    else if (this.shut.aborted) this.shut = new Abort();
    return this.shut;
  }

  /** A retry's pause alone does not count: with one place, runs must not interleave. */
  get isResting(): boolean {
    const { open } = this.state;
    return open.areWaiting && open.count('waiting') + open.count('in-doubt') > 0;
  }

  /** Does the work once it may start. Undefined if `abort` fires first. */
  pass<T>(abort: Abort, work: () => Promise<T> | undefined): Promise<T | undefined> {
    return this.limit(async () => {
      this.blocked++;
      if (this.isShut) this.review();
      while (!abort.aborted && (this.isShut || !this.place.held)) {
        await abort.race(this.isShut ? this.changed() : this.place.ask(this.rank));
      }
      this.blocked--;
      this.working++;
      try {
        return abort.aborted ? undefined : await work();
      } finally {
        this.working--;
        this.review();
      }
    });
  }

  /** Lets no more handlers start. Resolves once none is at work, and the run can get no further. */
  async drain(end: Abort): Promise<void> {
    const { state } = this;
    this.draining = true;
    this.shut.abort();
    const isStuck = () =>
      !state.cancelling && (this.blocked > 0 || this.admitting || state.open.areWaiting);
    while (!end.aborted && (this.working > 0 || !isStuck())) await end.race(this.changed());
  }

  reopen(): void {
    this.draining = false;
    this.review();
  }

  /** Resolves when anything that the gate looks at may have changed. */
  changed(): Promise<void> {
    return (this.change ??= deferred()).promise;
  }

  review(): void {
    if (this.isShut) this.shut.abort();
    const isIdle = this.isShut || (this.isResting && this.blocked === 0);
    if (this.working === 0 && isIdle) this.place.leave();
    this.change?.resolve();
    this.change = undefined;
  }
}
