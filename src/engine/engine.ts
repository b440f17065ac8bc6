import { toJson } from '../flow/json.ts';
import { Abort } from './abort.ts';
import { eventFor, mayApply, type RunCommand } from './commands.ts';
import { Committer } from './committer.ts';
import { Custody, type CustodyOptions, type RunHandle } from './custody.ts';
import { eventTopic, type EventBody } from './inbox.ts';
import type { Append, RunSummary } from './journal-store.ts';
import { Mail } from './mail.ts';
import type { Host, OwnedRun } from './owned-run.ts';
import { OwnedRuns } from './owned-runs.ts';
import { Ownership } from './ownership.ts';
import { Pacing } from './pacing.ts';
import { Persistence } from './persistence.ts';
import type { Ports } from './ports.ts';
import { readRun } from './reading.ts';
import type { StartRequest } from './request.ts';
import type { RunState } from './run-state.ts';
import type { Publication } from './step-context.ts';
import type { ProgressReport } from './step-progress.ts';
import { storeIn } from './stored.ts';

export type { RunHandle };

export interface EngineObserver extends Pick<CustodyOptions, 'onTakeOver'> {
  /** Only ever hears of what is durable. */
  onCommit?: (append: Append) => void;
  /** Storage refuses writes, and runs stand still. Called with undefined when they go on. */
  onStall?: (error: unknown) => void;
  onProgress?: (report: ProgressReport) => void;
}

export interface EngineOptions extends EngineObserver, CustodyOptions {
  /** How many runs may be at work at once. One that only waits takes no place. */
  maxConcurrency?: number;
}

/** Owns runs and drives them to their end. One engine serves the browser and Node alike. */
export class Engine {
  private readonly closing = new Abort();
  private readonly host: Host;
  private readonly ownership: Ownership;
  private readonly runs: OwnedRuns;
  private readonly custody: Custody;

  constructor(
    private readonly ports: Ports,
    options: EngineOptions = {},
  ) {
    const { onCommit, onStall, onProgress } = options;
    const { journal, clock } = ports;
    const persistence = new Persistence(clock, this.closing, (error) => onStall?.(error));
    this.host = {
      ports,
      persistence,
      pacing: new Pacing(clock),
      onProgress,
      committer: new Committer(journal, clock, persistence, (append) => onCommit?.(append)),
      mail: new Mail(ports, persistence),
      start: (request) => this.start(request),
      cancel: (id) => this.command(id, { type: 'cancel' }),
      obey: (run) => this.runs.obey(run),
      publish: (event, id) => this.publish(event, id),
      endOf: (id, abort) => this.custody.endOf(id, abort),
    };
    this.ownership = new Ownership(this.host, this.closing);
    this.runs = new OwnedRuns(this.host, this.ownership, this.closing, options);
    this.custody = new Custody(this.host, this.ownership, this.runs, this.closing, options);
    this.setMaxConcurrency(options.maxConcurrency ?? Infinity);
  }

  /** The runs that this engine has, as far as they are recorded. `active` ones hold a place. */
  get owned(): { state: RunState; active: boolean; ended: Promise<RunState> }[] {
    return [...this.runs.driven.values()].map(({ run, ended }) => {
      return { state: run.state, active: run.gate.place.held, ended };
    });
  }

  /** Resolves once the run is durable. Rejects with an `InvalidFlowError` if it cannot start. */
  start(request: StartRequest): Promise<RunHandle> {
    const { id } = request;
    return this.custody.exclusively(
      id,
      async () => (await this.custody.takeOver(id)) ?? this.custody.create(request),
    );
  }

  /**
   * Takes a run over and goes on from its journal. Undefined if there is no such run. A live owner
   * keeps it, unless `force` is set: then it is asked to let go, and fenced if it does not.
   */
  resume(id: string, { force = false } = {}): Promise<RunHandle | undefined> {
    return this.custody.exclusively(id, async () => {
      const record = force ? await this.ports.journal.find(id) : undefined;
      if (record && (await this.ownership.isElsewhere(record)))
        await this.ownership.askToHandOver(record);
      return this.custody.takeOver(id, { force });
    });
  }

  /** Resumes every unfinished run, in the order in which they are due a place. */
  async resumeAll() {
    const isQueued = ({ status }: RunSummary) => Number(status === 'queued');
    const summaries = (await this.ports.journal.unfinished()).sort(
      (a, b) => isQueued(a) - isQueued(b) || (b.priority ?? 0) - (a.priority ?? 0),
    );
    const results: { id: string; handle?: RunHandle; error?: unknown }[] = [];
    for (const { id } of summaries) {
      results.push(
        await this.resume(id).then(
          (handle) => ({ id, handle }),
          (error: unknown) => ({ id, error }),
        ),
      );
    }
    return results;
  }

  /**
   * Resolves once the command is durable, to whether it had anything to do. A live owner elsewhere
   * gets it by mail. A run without one is taken over, and takes no step before the command applies.
   */
  async command(id: string, command: RunCommand): Promise<boolean> {
    const at = this.ports.clock.now();
    let commit: Promise<void> | undefined;
    const change = (run: OwnedRun) => {
      const event = eventFor(run.state, command, at);
      if (!event) return;
      run.record(event);
      commit = run.committed();
      // It is awaited below, but may fail before that.
      commit.catch(() => undefined);
    };
    const isPosted = await this.custody
      .exclusively(id, async () => {
        const state =
          this.runs.driven.get(id)?.run.state ?? (await readRun(this.ports.journal, id, true));
        if (!state || !mayApply(state, command, at)) return false;
        if ((await this.custody.takeOver(id, { change }))?.found !== 'elsewhere') return false;
        await this.ownership.post(id, command);
        return true;
      })
      .finally(() => commit);
    return isPosted || commit !== undefined;
  }

  /** Resolves once the event is durable. Publishing an id again does nothing. */
  async publish({ name, key, run, payload }: Publication, id = this.ports.newId()): Promise<void> {
    const { mail, persistence } = this.host;
    await this.ports.blobs.holding(async (blobs) => {
      const body: EventBody = { key, run, payload: await storeIn(blobs, persistence, payload) };
      await mail.post({ id: `event:${id}`, topic: eventTopic(name), body: toJson(body) });
    });
  }

  /** Runs that are at work go on, even if they are now too many. `Infinity` lifts the limit. */
  setMaxConcurrency(limit: number): void {
    this.runs.places.setLimit(limit);
  }

  /**
   * Starts no more steps, gives those at work that many milliseconds to end, and closes.
   * If `regret` aborts before that, it stays open, the runs go on, and the result is false.
   */
  async drain(grace = Infinity, regret?: AbortSignal): Promise<boolean> {
    await this.runs.drainAll(grace, regret);
    if (!regret?.aborted) await this.close();
    return this.closing.aborted;
  }

  /** Lets go of every run, after committing what was recorded. They can be resumed. */
  async close(): Promise<void> {
    this.closing.abort(new Error('The engine was closed.'));
    await this.host.committer.idle();
    await this.ownership.vanish();
  }
}
