import { Abort } from '../engine/abort.ts';
import type { HookContext } from '../engine/drive.ts';
import { taskKey } from '../engine/frame-state.ts';
import type { Entry, Failure } from '../engine/journal.ts';
import type { RunState } from '../engine/run-state.ts';
import { ABANDONED } from '../engine/step-state.ts';
import { Announcer } from './events/announcer.ts';
import { emitter } from './events/emit.ts';
import type { PlacedDraft } from './events/history.ts';
import type { WorkflowEvent } from './events/types.ts';
import { contained, createScopedLogger } from './logger.ts';
import type { StartRunOptions } from './options.ts';
import type { RunReader } from './storage/reader.ts';
import type { Logger, WorkflowContext } from './types.ts';
import type { Snapshot } from './workflows/registry.ts';

type Values = Record<string, unknown>;
type Copied = Pick<WorkflowContext, 'input' | 'variables'>;

/** What a run needs of the library's engine. */
export interface RunHost {
  logger: Logger;
  reader: RunReader;
  nextTurn: () => Promise<void>;
  publish: (event: WorkflowEvent) => void;
  spawn: (options: StartRunOptions, step: string | undefined) => Promise<string>;
}

/** What the library keeps beside a run for as long as its engine owns that run. */
export class LiveRun {
  readonly announcer: Announcer;
  /** It was taken over after it had begun, and not while it was paused. */
  readonly wasUnderWay: boolean;
  /** Fires on cancel, on the run's timeout, and when it is lost. */
  readonly stopped = new Abort();
  /** What to call once a task's attempt is announced as failed. */
  readonly errorHooks = new Map<string, (failure: Failure) => Promise<void>>();
  /** Its `afterRun` hook is at work, so waiting for its end might wait for the caller. */
  isEnding = false;
  private state: RunState | undefined;
  private metadata: Values = {};
  /** Steps that may yet turn out to be skipped for an error. */
  private readonly unsettled = new Set<string>();
  private readonly copies = new WeakMap<object, Copied>();

  constructor(
    readonly id: string,
    /** The definitions that it keeps, whatever is registered later. */
    readonly snapshot: Snapshot,
    past: readonly Entry[],
    readonly host: RunHost,
  ) {
    this.announcer = new Announcer(id, past, (...told) => this.tell(...told), host.nextTurn);
    const pause = past.findLast(({ type }) => type === 'run.paused' || type === 'run.unpaused');
    const hasBegun = past.some(({ type }) => type === 'run.admitted');
    this.wasUnderWay = hasBegun && pause?.type !== 'run.paused';
  }

  attach({ state, signal }: HookContext): void {
    Abort.of(signal).listen(() => this.stopped.abort(signal.reason));
    if (this.state) return;
    this.state = state;
    this.metadata = structuredClone(state.header.metadata ?? {});
    for (const key of state.steps.keys()) this.unsettled.add(key);
  }

  /** Resolves once all that is recorded by now has been committed and announced. */
  caughtUp(): Promise<void> {
    return this.announcer.hasTold(this.state?.length ?? 0);
  }

  /** Flows see null for a step that `onError` skipped, but functions see no result at all. */
  dropSkipped(results: Values, current: string): void {
    const { state } = this;
    const functions = state && this.snapshot.get(state.header.flow)?.functions;
    for (const key of this.unsettled) {
      const step = state?.steps.get(key);
      if (!Object.hasOwn(results, key) && step?.skipped === undefined) continue;
      this.unsettled.delete(key);
      const own = functions?.get(key);
      const hasNoStandIn = own && !own.fallback && own.defaultValue === undefined;
      if (hasNoStandIn && step?.recovered) Reflect.deleteProperty(results, key);
    }
    this.unsettled.add(current);
  }

  /** One copy for each pass, so that what a handler changes never reaches the engine. */
  copyOf({ input, variables }: Record<keyof Copied, unknown>, pass: object): Copied {
    const copy = this.copies.get(pass) ?? (structuredClone({ input, variables }) as Copied);
    this.copies.set(pass, copy);
    return copy;
  }

  /** `caller` keeps apart the children of functions that share an idempotency key. */
  contextOf(
    caller: string,
    own: Omit<WorkflowContext, 'runId' | 'metadata' | 'logger' | 'spawnChild'>,
  ): WorkflowContext {
    const { id, host, metadata } = this;
    let children = 0;
    return {
      runId: id,
      ...own,
      metadata,
      emit: emitter(own.emit),
      logger: createScopedLogger(host.logger, id, own.currentStep),
      spawnChild: async ({ kind, input, metadata, idempotencyKey }) => {
        idempotencyKey ??= `${own.idempotencyKey} ${caller} ${++children}`;
        const options = { kind, input, metadata, idempotencyKey, parentRunId: id };
        return host.spawn(options, own.currentStep);
      },
    };
  }

  /** For a function of the program whose failure changes nothing. */
  async tolerate(what: string, work: () => unknown): Promise<void> {
    await contained(work, (error) =>
      this.host.logger.error(`${what} of run ${this.id} failed.`, error),
    );
  }

  private async tell({ load }: PlacedDraft, entry: Entry): Promise<void> {
    await this.tolerate('An event', async () => this.host.publish(await load(this.host.reader)));
    if (entry.type !== 'task.failed' && entry.type !== 'task.succeeded') return;
    const hook = this.errorHooks.get(taskKey(entry));
    this.errorHooks.delete(taskKey(entry));
    if (!hook || entry.type !== 'task.failed' || entry.error.code === ABANDONED) return;
    await this.stopped.race(this.tolerate('The onStepError hook', () => hook(entry.error)));
  }
}
