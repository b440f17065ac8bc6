import { operationsOf } from '../flow/graph.ts';
import type { Abort } from './abort.ts';
import { TakenOverError } from './committer.ts';
import { prepareRun } from './creation.ts';
import type { Material, RunHooks } from './drive.ts';
import type { Entry } from './journal.ts';
import type { Host, OwnedRun } from './owned-run.ts';
import type { OwnedRuns } from './owned-runs.ts';
import type { Ownership } from './ownership.ts';
import { loadRun, readLineage } from './reading.ts';
import type { StartRequest } from './request.ts';
import { RunState } from './run-state.ts';
import { refuseStaleResults } from './stale-results.ts';

export interface RunHandle {
  /** `elsewhere` if another engine that is alive has it. */
  found: 'here' | 'elsewhere' | 'ended';
  /**
   * Resolves once the run's end is committed. Rejects if this engine loses the run before.
   * Awaiting one that is elsewhere takes it over should its owner die.
   */
  readonly ended: Promise<RunState>;
}

export interface CustodyOptions extends RunHooks {
  /** The journal of a run as this engine found it. Each later commit follows on without a gap. */
  onTakeOver?: (runId: string, entries: readonly Entry[]) => void;
  /** It only passes on commands and ends cancelled runs, for a process that is about to exit. */
  passive?: boolean;
}

/** How a run comes into an engine's hands: created here, or taken over from its journal. */
export class Custody {
  private readonly operations = new Map<string, Promise<unknown>>();

  constructor(
    private readonly host: Host,
    private readonly ownership: Ownership,
    private readonly runs: OwnedRuns,
    private readonly closing: Abort,
    private readonly options: CustodyOptions,
  ) {}

  /** Two calls about one run must not both claim it. */
  exclusively<T>(id: string, operation: () => Promise<T>): Promise<T> {
    const result = (this.operations.get(id) ?? Promise.resolve()).then(operation, operation);
    const forget = () => this.operations.get(id) === result && this.operations.delete(id);
    this.operations.set(id, result);
    result.then(forget, forget);
    return result;
  }

  /** The run once it has ended. Undefined if `abort` fires before, though it always looks once. */
  async endOf(id: string, abort: Abort): Promise<RunState | undefined> {
    do {
      const handle = await this.exclusively(id, () => this.takeOver(id));
      if (!handle) throw new Error(`Run ${id} was deleted while another waited for it.`);
      if (handle.found === 'ended') return handle.ended;
      const state =
        handle.found === 'here' && (await abort.race(handle.ended.catch(unlessTakenOver)));
      if (state) return state;
      await this.ownership.pause(abort);
    } while (!abort.aborted);
    return undefined;
  }

  /** `change` is made before the run takes a step, also where it cannot go on here. */
  async takeOver(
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
    const { journal } = this.host.ports;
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
    const { blobs, journal, catalogue } = this.host.ports;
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
    await this.options.canResume?.(state, flow);
    return { flow, given, lineage: await readLineage(journal, state) };
  }

  /** Its flow and input are safe from collection until its first entry names them. */
  create(request: StartRequest): Promise<RunHandle> {
    const { ports } = this.host;
    return ports.blobs.holding((blobs) =>
      this.createWith({ ...this.host, ports: { ...ports, blobs } }, request),
    );
  }

  private async createWith(host: Host, request: StartRequest): Promise<RunHandle> {
    const { id } = request;
    const { header, events, flow, given } = await prepareRun(request, host, this.closing.signal);
    const entry: Entry = { type: 'run.started', header, at: this.host.ports.clock.now() };
    const state = new RunState(id, [entry], true);
    const lineage = await readLineage(this.host.ports.journal, state);
    await refuseStaleResults({ flow, given, lineage }, request, this.host.ports.blobs);
    await this.ownership.appear();
    const run = this.runs.own({ state, epoch: 1, owner: this.ownership.name });
    run.append(entry);
    for (const event of events) run.record(event);
    try {
      // If another process created this id first, nothing of ours may follow into its journal.
      await run.committed();
    } catch (error) {
      if (!(error instanceof TakenOverError) || !this.host.ports.sharing) throw error;
      return this.elsewhere(id);
    }
    return { found: 'here', ended: this.runs.drive(run, { flow, given, lineage }).ended };
  }
}

function unlessTakenOver(error: unknown): undefined {
  if (error instanceof TakenOverError) return undefined;
  throw error;
}
