import { operationsOf } from '../flow/graph.ts';
import { toJson } from '../flow/json.ts';
import { Abort } from './abort.ts';
import { eventFor, mayApply, type RunCommand } from './commands.ts';
import { Committer, TakenOverError } from './committer.ts';
import { prepareRun } from './creation.ts';
import type { Material, RunHooks } from './drive.ts';
import { eventTopic, type EventBody } from './inbox.ts';
import type { Append, RunSummary } from './journal-store.ts';
import type { Entry } from './journal.ts';
import { Mail } from './mail.ts';
import type { Host, OwnedRun } from './owned-run.ts';
import { OwnedRuns } from './owned-runs.ts';
import { Ownership } from './ownership.ts';
import { Persistence } from './persistence.ts';
import type { Ports } from './ports.ts';
import { loadRun, readLineage, readRun } from './reading.ts';
import type { StartRequest } from './request.ts';
import { RunState } from './run-state.ts';
import type { Publication } from './step-context.ts';
import { store } from './stored.ts';

export interface RunHandle {
  /** `elsewhere` if another engine that is alive has it. */
  found: 'here' | 'elsewhere' | 'ended';
  /**
   * Resolves once the run's end is committed. Rejects if this engine loses the run before.
   * Awaiting one that is elsewhere takes it over should its owner die.
   */
  readonly ended: Promise<RunState>;
}

export interface EngineObserver {
  /** Only ever hears of what is durable. */
  onCommit?: (append: Append) => void;
  /** The journal of a run as this engine found it. Each later commit follows on without a gap. */
  onTakeOver?: (runId: string, entries: readonly Entry[]) => void;
  /** Storage refuses writes, and runs stand still. Called with undefined when they go on. */
  onStall?: (error: unknown) => void;
}

export interface EngineOptions extends EngineObserver, RunHooks {
  /** How many runs may be at work at once. One that only waits takes no place. */
  maxConcurrency?: number;
  /** It only passes on commands and ends cancelled runs, for a process that is about to exit. */
  passive?: boolean;
}

/** Owns runs and drives them to their end. One engine serves the browser and Node alike. */
export class Engine {
  private readonly operations = new Map<string, Promise<unknown>>();
  private readonly closing = new Abort();
  private readonly host: Host;
  private readonly ownership: Ownership;
  private readonly runs: OwnedRuns;

  constructor(
    private readonly ports: Ports,
    private readonly options: EngineOptions = {},
  ) {
    const { onCommit, onStall } = options;
    const { journal, clock } = ports;
    const persistence = new Persistence(clock, this.closing.signal, (error) => onStall?.(error));
    this.host = {
      ports,
      persistence,
      committer: new Committer(journal, clock, persistence, (append) => onCommit?.(append)),
      mail: new Mail(ports, persistence),
      start: (request) => this.start(request),
      cancel: async (id) => void (await this.command(id, { type: 'cancel' })),
      publish: (event, id) => this.publish(event, id),
      endOf: (id, abort) => this.endOf(id, abort),
    };
    this.ownership = new Ownership(this.host, this.closing);
    this.runs = new OwnedRuns(this.host, this.ownership, this.closing, options);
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
    return this.exclusively(id, async () => (await this.takeOver(id)) ?? this.create(request));
  }

  /**
   * Takes a run over and goes on from its journal. Undefined if there is no such run. A live owner
   * keeps it, unless `force` is set: then it is asked to let go, and fenced if it does not.
   */
  resume(id: string, { force = false } = {}): Promise<RunHandle | undefined> {
    return this.exclusively(id, async () => {
      const record = force ? await this.ports.journal.find(id) : undefined;
      if (record && (await this.ownership.isElsewhere(record)))
        await this.ownership.askToHandOver(record);
      return this.takeOver(id, { force });
    });
  }

  /** Resumes every unfinished run, in the order in which they are due a place. */
  async resumeAll(wanted: (run: RunSummary) => boolean = () => true) {
    const isQueued = ({ status }: RunSummary) => Number(status === 'queued');
    const summaries = (await this.ports.journal.unfinished())
      .filter(wanted)
      .sort((a, b) => isQueued(a) - isQueued(b) || (b.priority ?? 0) - (a.priority ?? 0));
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
    const commits: Promise<void>[] = [];
    const change = (run: OwnedRun) => {
      const event = eventFor(run.state, command, at);
      if (!event) return;
      run.record(event);
      commits.push(run.committed());
      // It is awaited below, but may fail before that.
      commits[0]?.catch(() => undefined);
    };
    const isPosted = await this.exclusively(id, async () => {
      const state =
        this.runs.driven.get(id)?.run.state ?? (await readRun(this.ports.journal, id, true));
      if (!state || !mayApply(state, command, at)) return false;
      if ((await this.takeOver(id, { change }))?.found !== 'elsewhere') return false;
      await this.ownership.post(id, command);
      return true;
    }).finally(() => Promise.all(commits));
    return isPosted || commits.length > 0;
  }

  /** Resolves once the event is durable. Publishing an id again does nothing. */
  async publish({ name, key, run, payload }: Publication, id = this.ports.newId()): Promise<void> {
    const { persistence, mail } = this.host;
    const stored = await store(payload, (bytes) =>
      persistence.insist(() => this.ports.blobs.put(bytes)),
    );
    const body: EventBody = { key, run, payload: stored };
    await mail.post({ id: `event:${id}`, topic: eventTopic(name), body: toJson(body) });
  }

  /** Runs that are at work go on, even if they are now too many. `Infinity` lifts the limit. */
  setMaxConcurrency(limit: number): void {
    this.runs.places.setLimit(limit);
  }

  /**
   * Starts no more steps, gives those at work that many milliseconds to end, and closes.
   * If `regret` aborts before that, it stays open and the runs go on.
   */
  async drain(grace = Infinity, regret?: AbortSignal): Promise<void> {
    await this.runs.drainAll(grace, regret);
    if (!regret?.aborted) await this.close();
  }

  /** Lets go of every run, after committing what was recorded. They can be resumed. */
  async close(): Promise<void> {
    this.closing.abort(new Error('The engine was closed.'));
    await this.host.committer.idle();
    await this.ownership.vanish();
  }

  /** Two calls about one run must not both claim it. */
  private exclusively<T>(id: string, operation: () => Promise<T>): Promise<T> {
    const result = (this.operations.get(id) ?? Promise.resolve()).then(operation, operation);
    const forget = () => this.operations.get(id) === result && this.operations.delete(id);
    this.operations.set(id, result);
    result.then(forget, forget);
    return result;
  }

  private async endOf(id: string, abort: Abort): Promise<RunState | undefined> {
    do {
      const handle = await this.resume(id);
      if (!handle) throw new Error(`Run ${id} was deleted while another waited for it.`);
      if (handle.found === 'ended') return handle.ended;
      const state =
        handle.found === 'here' && (await abort.race(handle.ended.catch(unlessTakenOver)));
      if (state) return state;
      await this.ownership.pause(abort);
    } while (!abort.aborted);
    return undefined;
  }

  private async takeOver(
    id: string,
    { force, change }: { force?: boolean; change?: (run: OwnedRun) => void } = {},
  ): Promise<RunHandle | undefined> {
    const driven = this.runs.driven.get(id);
    if (driven && !driven.run.lost.aborted) {
      change?.(driven.run);
      return { found: 'here', ended: driven.ended };
    }
    await driven?.ended.catch(() => undefined);
    this.closing.signal.throwIfAborted();
    const { journal } = this.ports;
    const record = await journal.find(id);
    if (!record) return undefined;
    if (!force && (await this.ownership.isElsewhere(record))) return this.elsewhere(id);

    // A run that has ended, is in a newer format or cannot go on here must be left untouched.
    const past = new RunState(id, await journal.read(id), true);
    if (past.ending) return { found: 'ended', ended: Promise.resolve(past) };
    const loading = this.materialOf(past);
    // A cancelled run needs nothing more, so it can end even if its flow is unreadable.
    const material = await (change || past.cancelling ? loading.catch(() => undefined) : loading);

    const epoch = await this.ownership.claim(record);
    if (epoch === undefined) return this.takeOver(id, { change });
    // Only after the claim is the journal sure to stay as it was read.
    const entries = await journal.read(id);
    const state = new RunState(id, entries, true);
    if (state.ending) return { found: 'ended', ended: Promise.resolve(state) };

    const run = this.runs.own({ state, epoch, listedAs: state.status });
    this.options.onTakeOver?.(id, entries);
    try {
      await this.runs.obey(run);
      change?.(run);
      if (material || state.cancelling)
        return { found: 'here', ended: this.runs.drive(run, material).ended };
      await run.committed();
    } catch (error) {
      await this.runs.letGo(run, error);
      throw error;
    }
    await this.runs.letGo(run, new Error('It cannot go on here.'));
    return undefined;
  }

  private elsewhere(id: string): RunHandle {
    const follow = async () =>
      (await this.endOf(id, this.closing)) ?? Promise.reject(this.closing.reason as Error);
    let ended: Promise<RunState> | undefined;
    return {
      found: 'elsewhere',
      get ended() {
        return (ended ??= follow());
      },
    };
  }

  private async materialOf(state: RunState): Promise<Material> {
    const { blobs, journal, catalogue } = this.ports;
    if (this.options.passive) throw new Error('This engine takes no steps.');
    const { flow, given } = await loadRun(blobs, state);
    for (const {
      operation: { component },
    } of flow.steps.flatMap(operationsOf)) {
      if (!catalogue.has(component))
        throw new Error(
          `Run ${state.id} needs the component "${component}", which is not known here.`,
        );
    }
    this.options.canResume?.(state, flow);
    return { flow, given, lineage: await readLineage(journal, state) };
  }

  private async create(request: StartRequest): Promise<RunHandle> {
    const { id } = request;
    const { header, events, flow, given } = await prepareRun(
      request,
      this.host,
      this.closing.signal,
    );
    const entry: Entry = { type: 'run.started', header, at: this.ports.clock.now() };
    const state = new RunState(id, [entry], true);
    const lineage = await readLineage(this.ports.journal, state);
    await this.ownership.appear();
    const run = this.runs.own({ state, epoch: 1, owner: this.ownership.name });
    run.append(entry);
    for (const event of events) run.record(event);
    try {
      // If another process created this id first, nothing of ours may follow into its journal.
      await run.committed();
    } catch (error) {
      if (!(error instanceof TakenOverError) || !this.ports.sharing) throw error;
      return this.elsewhere(id);
    }
    return { found: 'here', ended: this.runs.drive(run, { flow, given, lineage }).ended };
  }
}

function unlessTakenOver(error: unknown): undefined {
  if (error instanceof TakenOverError) return undefined;
  throw error;
}
