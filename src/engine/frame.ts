import type { Flow, Step } from '../flow/definition.ts';
import { formatDuration } from '../flow/duration.ts';
import { setOwn, type JsonObject } from '../flow/json.ts';
import type { Scope } from '../flow/resolve.ts';
import { Abort, alarm } from './abort.ts';
import type { FrameState } from './frame-state.ts';
import type { Given } from './given.ts';
import type { Failure, StepId } from './journal.ts';
import type { OwnedRun } from './owned-run.ts';
import type { Sandbox } from './ports.ts';
import type { Precedent } from './precedent.ts';
import { resultOf } from './step-state.ts';
import { load } from './stored.ts';
import { finalFailure } from './task.ts';

export interface FrameSetting {
  /** Undefined for the run's own flow. */
  id?: number;
  state: FrameState;
  flow: Flow;
  given: Given;
  variant?: string;
  precedent?: Precedent;
  /** The frame of the step that called this one. */
  outer?: Frame;
  /** The frame in whose flow this one's is written. */
  home?: Frame;
  stopped: Abort;
  halted: Abort;
  onFailure?: () => void;
}

/** One pass through a flow, while this process works on it. */
export class Frame {
  readonly state: FrameState;
  readonly flow: Flow;
  readonly given: Given;
  readonly precedent: Precedent | undefined;
  readonly depth: number;
  /** Its flow's own, or else that of the flow that calls it. */
  readonly timeZone: string | undefined;
  /** Runs code in that time zone. */
  readonly sandbox: Sandbox;
  /** Fires on cancel, and when its time or that of anything around it is up: handlers must end. */
  readonly stopped: Abort;
  /** Fires on `stopped`, and when it or a flow around it fails: nothing new starts. */
  readonly halted: Abort;
  /** Steps that have settled, and whose results `results` has yet to load. */
  readonly unloaded: Set<string>;
  private readonly loaded: JsonObject = {};
  private loading = Promise.resolve();
  private callOff?: () => void;

  constructor(
    readonly run: OwnedRun,
    readonly setting: FrameSetting,
  ) {
    ({
      state: this.state,
      flow: this.flow,
      given: this.given,
      precedent: this.precedent,
    } = setting);
    this.depth = setting.outer ? setting.outer.depth + 1 : 0;
    const timeZone = (this.timeZone = this.flow.timezone ?? setting.outer?.timeZone);
    const { sandbox } = run.ports;
    this.sandbox = timeZone
      ? { run: (job, call) => sandbox.run({ ...job, timeZone }, call) }
      : sandbox;
    this.unloaded = new Set(this.state.steps.keys());
    this.stopped = new Abort(setting.stopped);
    this.halted = new Abort(this.stopped, setting.halted);
    if (this.state.failure) this.halt();
  }

  idOf({ id }: Step): StepId {
    return { frame: this.setting.id, step: id };
  }

  scope(step: Scope['step'], abort = this.stopped): Scope {
    const { sandbox } = this;
    const runId = this.run.state.id;
    const evaluate: Scope['evaluate'] = (source, data) =>
      sandbox.run({ kind: 'expression', source, data }, { runId, signal: abort.signal });
    return { ...this.given, step, evaluate };
  }

  /** For what comes after a step. It starts nothing, and a step with no result reads as null. */
  get settledScope(): Scope {
    return this.scope(async (id) => {
      const result = resultOf(this.state.steps.get(id));
      return result ? load(this.run.ports.blobs, result) : null;
    }, this.run.stopped);
  }

  /** The results of its finished steps. One object that grows, so a long chain stays linear. */
  async results(): Promise<JsonObject> {
    this.loading = this.loading.then(async () => {
      for (const id of this.unloaded) {
        this.unloaded.delete(id);
        const result = resultOf(this.state.steps.get(id));
        if (!result) continue;
        // A copy, since a handler may change what it is given.
        const value = structuredClone(await load(this.run.ports.blobs, result));
        setOwn(this.loaded, id, value);
      }
    });
    await this.loading;
    return this.loaded;
  }

  fail(error: Failure): void {
    const { id: frame } = this.setting;
    if (this.state.failure) return;
    this.run.record(
      frame === undefined
        ? { type: 'run.failing', error }
        : { type: 'frame.failing', frame, error },
    );
    this.halt();
  }

  /** Fails it, and aborts its handlers, that many milliseconds after its start. */
  limit(start: number, timeout: number | undefined): void {
    if (timeout === undefined) return;
    const isRun = this.setting.id === undefined;
    const message = `The ${isRun ? 'run' : 'flow'} took longer than its timeout of ${formatDuration(timeout)}.`;
    this.callOff = alarm(this.run.ports.clock, start + timeout, () => {
      if (this.run.stopped.aborted) return;
      this.fail({ code: isRun ? 'RUN_TIMEOUT' : 'TIMEOUT', message });
      this.stopped.abort(finalFailure('RUN_TIMEOUT', message));
    });
  }

  dispose(): void {
    this.callOff?.();
    this.stopped.dispose();
    this.halted.dispose();
  }

  private halt(): void {
    this.halted.abort();
    this.setting.onFailure?.();
  }
}
