import { toJson } from '../flow/json.ts';
import type { LongNumberRecord } from '../tables/long-numbers.ts';
import { Abort } from './abort.ts';
import type { Committer, Lease } from './committer.ts';
import { taskKey } from './frame-state.ts';
import type { Gate } from './gate.ts';
import { Inbox } from './inbox.ts';
import type { Entry, RunEvent, StepId, TaskId } from './journal.ts';
import type { Mail } from './mail.ts';
import type { Pacing } from './pacing.ts';
import type { Persistence } from './persistence.ts';
import type { Ports } from './ports.ts';
import type { StartRequest } from './request.ts';
import type { RunState } from './run-state.ts';
import type { Publication } from './step-context.ts';
import type { ProgressReport } from './step-progress.ts';
import { storeIn, type Stored } from './stored.ts';
import { Stragglers } from './stragglers.ts';
import { Versions } from './versions.ts';

/** How many entries steps without outside effects may run ahead of the commit. */
const RUN_AHEAD = 1000;
const LONGEST_NOTE = 65_536;

/** What a run needs of its engine. */
export interface Host {
  ports: Ports;
  committer: Committer;
  persistence: Persistence;
  mail: Mail;
  pacing: Pacing;
  onProgress?: (report: ProgressReport) => void;
  start(request: StartRequest): Promise<unknown>;
  cancel(id: string): Promise<unknown>;
  /** Carries out the commands that have been posted for a run. */
  obey(run: OwnedRun): Promise<void>;
  publish(event: Publication, id: string): Promise<void>;
  /** The run once it has ended. Undefined if `abort` fires before, though it always looks once. */
  endOf(id: string, abort: Abort): Promise<RunState | undefined>;
}

/** A run that this process owns: its state, the right to add to it, and the ways it can stop. */
export class OwnedRun {
  readonly state: RunState;
  readonly ports: Ports;
  /** Fires when ownership ends. Nothing is recorded after that. */
  readonly lost = new Abort();
  /** Fires on `lost` and on cancel: handlers must end. */
  readonly stopped = new Abort(this.lost);
  readonly inbox: Inbox;
  readonly stragglers: Stragglers;
  readonly versions: Versions;
  private readonly naps = new Map<string, Abort>();
  private lastCommit = Promise.resolve();
  private breathedAt: number;

  constructor(
    readonly lease: Lease,
    readonly host: Host,
    readonly gate: Gate,
  ) {
    this.state = lease.state;
    const { blobs, claim } = host.ports.blobs.openHold();
    this.ports = { ...host.ports, blobs };
    // What it stores is safe from collection until its journal has all that it ever will.
    const release = () => claim.release();
    this.lost.listen(() => void this.lastCommit.then(release, release));
    this.inbox = new Inbox(this.state, this.ports.journal, host.mail, this.lost);
    this.stragglers = new Stragglers(this.state);
    this.versions = new Versions(this.ports, host.persistence);
    this.breathedAt = this.state.length;
    this.react();
  }

  /** Takes effect in `state` at once. To know that it is durable, await `committed`. */
  record(event: RunEvent): void {
    if (this.lost.aborted || this.state.ending) return;
    const entry = { ...event, at: this.ports.clock.now() };
    this.state.apply(entry);
    this.append(entry);
    if (this.naps.size > 0 && 'role' in event) this.naps.get(taskKey(event))?.abort();
    this.react();
  }

  /** For an entry that `state` already holds. */
  append(entry: Entry): void {
    const commit = this.host.committer.append(this.lease, entry);
    if (commit !== this.lastCommit) commit.catch((error: unknown) => this.release(error));
    this.lastCommit = commit;
  }

  note(name: string, value: unknown, id?: StepId): void {
    const size = JSON.stringify(value ?? null).length;
    const kept =
      size > LONGEST_NOTE
        ? `Left out: it has ${size} characters, and ${LONGEST_NOTE} are kept.`
        : value;
    const payload = kept === undefined ? undefined : toJson(kept);
    this.record({ type: 'run.noted', name, payload, frame: id?.frame, step: id?.step });
  }

  /** Comes before the entry with the values that hold those numbers. */
  remember(numbers: LongNumberRecord | undefined): void {
    if (numbers) this.record({ type: 'run.numbers', numbers });
  }

  /** Resolves once all that was recorded is durable. Rejects if the run is no longer ours. */
  async committed(): Promise<void> {
    await this.lastCommit;
    if (this.lost.aborted && !this.state.ending) throw this.lost.reason;
  }

  /** Keeps a loop that never waits for anything from filling memory and freezing the thread. */
  async breathe(): Promise<void> {
    const { length } = this.state;
    if (length - this.breathedAt < RUN_AHEAD) return;
    await this.committed();
    this.breathedAt = length;
  }

  store(value: unknown): Promise<Stored> {
    return storeIn(this.ports.blobs, this.host.persistence, value);
  }

  /** Calls `wait` with a nap that ends at the next entry about the task, or when `abort` fires. */
  async untilTold(id: TaskId, abort: Abort, wait: (nap: Abort) => Promise<unknown>) {
    const nap = new Abort(abort);
    this.naps.set(taskKey(id), nap);
    try {
      await wait(nap);
    } finally {
      this.naps.delete(taskKey(id));
      nap.abort();
    }
  }

  /** Takes in what other engines have posted, without waiting for the next poll. */
  async catchUp(): Promise<void> {
    if (!this.ports.sharing) return;
    this.inbox.distrust();
    await this.host.obey(this);
  }

  release(reason: unknown): void {
    this.lost.abort(reason);
  }

  private react(): void {
    if (this.state.cancelling) this.stopped.abort(new Error('The run was cancelled.'));
    this.gate.review();
  }
}
