import { checkFlow } from '../flow/check.ts';
import type { Flow } from '../flow/definition.ts';
import { withDefaults } from '../flow/inputs.ts';
import { isObject, toJson, type Json, type JsonObject } from '../flow/json.ts';
import { splitPositions } from '../flow/positions.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import { Committer, type Lease } from './committer.ts';
import { decisionEvent, type Decision, type Doubt } from './doubt.ts';
import { Execution, type Given } from './execution.ts';
import type { Append } from './journal-store.ts';
import { JOURNAL_FORMAT, type Entry } from './journal.ts';
import { OwnedRun } from './owned-run.ts';
import { Persistence } from './persistence.ts';
import type { Ports } from './ports.ts';
import { RunState } from './run-state.ts';
import { load, store } from './stored.ts';

export interface StartRequest {
  /** Starting an id that is known resumes that run instead. */
  id: string;
  flow: Flow;
  /** What the run is listed by. The flow's name if left out. */
  flowKey?: string;
  input?: Json;
  variables?: JsonObject;
  metadata?: JsonObject;
}

export interface RunHandle {
  /** Resolves once the run's end is committed. Rejects if this engine loses the run before. */
  ended: Promise<RunState>;
}

export interface EngineObserver {
  /** Only ever hears of what is durable. */
  onCommit?: (append: Append) => void;
  /** The journal of a run as this engine found it. Each later commit follows on without a gap. */
  onTakeOver?: (runId: string, entries: readonly Entry[]) => void;
  /** Storage refuses writes, and runs stand still. Called with undefined when they go on. */
  onStall?: (error: unknown) => void;
}

/** Owns runs and drives them to their end. One engine serves the browser and Node alike. */
export class Engine {
  private readonly owned = new Map<string, RunHandle & { run: OwnedRun }>();
  private readonly operations = new Map<string, Promise<unknown>>();
  private readonly closing = new AbortController();
  private readonly persistence: Persistence;
  private readonly committer: Committer;

  constructor(
    private readonly ports: Ports,
    private readonly observer: EngineObserver = {},
  ) {
    const { onCommit, onStall } = observer;
    const { journal, clock } = ports;
    this.persistence = new Persistence(clock, this.closing.signal, (error) => onStall?.(error));
    this.committer = new Committer(journal, clock, this.persistence, (append) =>
      onCommit?.(append),
    );
  }

  /** Resolves once the run is durable. Rejects with an `InvalidFlowError` if it cannot start. */
  start(request: StartRequest): Promise<RunHandle> {
    return this.exclusively(
      request.id,
      async () => (await this.takeOver(request.id)) ?? this.create(request),
    );
  }

  /** Takes a run over and goes on from its journal. Undefined if there is no such run. */
  resume(id: string): Promise<RunHandle | undefined> {
    return this.exclusively(id, () => this.takeOver(id));
  }

  /** Resolves once the wish is durable. A run that this engine does not own is not resumed first. */
  cancel(id: string): Promise<void> {
    return this.amend(id, (run) => {
      if (!run.state.cancelling) run.record({ type: 'run.cancelling' });
    });
  }

  /** Does nothing if that doubt is already settled. */
  decide(id: string, doubt: Doubt, decision: Decision): Promise<void> {
    return this.amend(id, (run) => {
      const state = run.state.task(doubt);
      if (state?.status !== 'in-doubt' || state.attempts !== doubt.attempts) return;
      run.record(decisionEvent(doubt, decision));
    });
  }

  /** Lets go of every run, after committing what was recorded. They can be resumed. */
  async close(): Promise<void> {
    this.closing.abort(new Error('The engine was closed.'));
    for (const { run } of this.owned.values()) run.release(this.closing.signal.reason);
    await this.committer.idle();
  }

  private async amend(id: string, change: (run: OwnedRun) => void): Promise<void> {
    await this.exclusively(id, () => this.takeOver(id, change));
    await this.owned.get(id)?.run.committed();
  }

  /** Two calls about one run must not both claim it. */
  private exclusively<T>(id: string, operation: () => Promise<T>): Promise<T> {
    const result = (this.operations.get(id) ?? Promise.resolve()).then(operation, operation);
    const forget = () => this.operations.get(id) === result && this.operations.delete(id);
    this.operations.set(id, result);
    result.then(forget, forget);
    return result;
  }

  private async takeOver(id: string, change?: (run: OwnedRun) => void) {
    const owned = this.owned.get(id);
    if (owned) {
      if (!owned.run.state.ending) change?.(owned.run);
      return owned;
    }
    this.closing.signal.throwIfAborted();
    const { journal, blobs } = this.ports;
    // A run that is unknown, has ended or is in a newer format must be left untouched.
    const seen = await journal.read(id);
    if (seen.length === 0) return undefined;
    const past = new RunState(id, seen);
    if (past.ending) return { ended: Promise.resolve(past) };

    const epoch = await this.persistence.insist(() => journal.claim(id));
    if (epoch === undefined) return undefined;
    // Only after the claim is the journal sure to stay as it was read.
    const entries = await journal.read(id);
    const state = new RunState(id, entries);
    if (state.ending) return { ended: Promise.resolve(state) };

    const run = this.own({ state, epoch, listedAs: state.status });
    this.observer.onTakeOver?.(id, entries);
    change?.(run);
    // A cancelled run needs nothing more, so it can end even if its flow is unreadable.
    if (state.cancelling) return this.drive(run, { steps: [] }, { input: null, variables: {} });
    const flow = (await blobs.json(state.header.version)) as Flow;
    return this.drive(run, flow, (await load(blobs, state.header.given)) as unknown as Given);
  }

  private async create(request: StartRequest): Promise<RunHandle> {
    const { catalogue, blobs, clock, newId } = this.ports;
    // Copies, so that the first run sees exactly what a resumed one would.
    const flow = toJson(splitPositions(request.flow).flow) as Flow;
    const problems = checkFlow(flow, catalogue);
    if (problems.length > 0) throw new InvalidFlowError(problems);
    const given = toJson(givenTo(flow, request)) as unknown as Given;
    const put = (bytes: Uint8Array) => this.persistence.insist(() => blobs.put(bytes));

    const name = flow.name ?? 'Untitled flow';
    const header = {
      format: JOURNAL_FORMAT,
      version: (await this.persistence.insist(() => blobs.putJson(flow))).id,
      name,
      flow: request.flowKey ?? name,
      given: await store(given, put),
      nonce: newId(),
      metadata: request.metadata,
    };
    const entry: Entry = { type: 'run.started', header, at: clock.now() };
    const run = this.own({ state: new RunState(request.id, [entry]), epoch: 1 });
    run.append(entry);
    // If another process created this id first, nothing of ours may follow into its journal.
    await run.committed();
    return this.drive(run, flow, given);
  }

  private own(lease: Lease): OwnedRun {
    this.closing.signal.throwIfAborted();
    return new OwnedRun(lease, this.ports, this.committer, this.persistence);
  }

  private drive(run: OwnedRun, flow: Flow, given: Given): RunHandle {
    const { id } = run.state;
    if (this.closing.signal.aborted) run.release(this.closing.signal.reason);
    const ended = new Execution(run, flow, given)
      .finish()
      .then(async (ending) => {
        run.record({ type: 'run.ended', ending });
        await run.committed();
        return run.state;
      })
      .finally(() => this.owned.delete(id));
    ended.catch(() => undefined);
    this.owned.set(id, { run, ended });
    return { ended };
  }
}

function givenTo(flow: Flow, { input = {}, variables = {} }: StartRequest): Given {
  const fields = isObject(input)
    ? withDefaults(flow, 'input', input)
    : { values: input, missing: [] };
  const named = withDefaults(flow, 'variables', variables);
  const missing = [
    ...fields.missing.map((name) => `the input "${name}"`),
    ...named.missing.map((name) => `the variable "${name}"`),
  ];
  if (missing.length > 0) {
    const problems = missing.map((what) => ({ path: [], message: `The flow needs ${what}.` }));
    throw new InvalidFlowError(problems);
  }
  return { input: fields.values, variables: named.values };
}
