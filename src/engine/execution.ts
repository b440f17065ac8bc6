import { isLazy, type Step } from '../flow/definition.ts';
import { messageOf } from '../flow/errors.ts';
import { dependenciesOf, fallbackOf } from '../flow/graph.ts';
import type { Json } from '../flow/json.ts';
import { Halted, isTrue, resolve, resolveJoin, Skipped, type Scope } from '../flow/resolve.ts';
import { carryOut } from './carry-out.ts';
import { compensate, hasWorkToUndo } from './compensation.ts';
import type { Frame } from './frame.ts';
import type { FrameEnd } from './journal.ts';
import { cancelOrphans, tasksOf } from './orphans.ts';
import type { OwnedRun } from './owned-run.ts';
import { resolveInput } from './secrets/input.ts';
import { ABANDONED, resultOf } from './step-state.ts';
import { load, type Stored } from './stored.ts';
import { Task } from './task.ts';

/**
 * Walks a flow's graph by demand: a step is settled once, when the flow or another step first needs
 * it. That makes independent branches parallel, Stepflow files lazy, and the work linear.
 */
export class Execution {
  private readonly run: OwnedRun;
  private readonly steps: Map<string, Step>;
  private readonly demands = new Map<string, Promise<void>>();
  private readonly scope: Scope;

  constructor(private readonly frame: Frame) {
    this.run = frame.run;
    this.steps = new Map(frame.flow.steps.map((step) => [step.id, step]));
    this.scope = frame.scope(async (id) => load(this.run.ports.blobs, await this.resultOf(id)));
  }

  /** Undefined if something outside the flow stopped it. */
  async finish(): Promise<FrameEnd | undefined> {
    const { frame } = this;
    const { flow, state } = frame;
    const wanted = flow.steps.filter(
      (step) => !isLazy(flow) || step.mustExecute === true || state.steps.has(step.id),
    );
    const roots = Promise.all(wanted.map(({ id }) => this.demand(id)));
    if (!isLazy(flow)) await roots;
    const result = frame.halted.aborted ? undefined : await this.output();
    for (const demand of this.demands.values()) await demand;

    if (state.failure) {
      await cancelOrphans(this.run, tasksOf(state));
      await compensate(frame);
      return { ending: { status: 'failed', error: state.failure } };
    }
    // While it was halted, a step that it must execute may have been left out.
    if (!result || frame.halted.aborted) return undefined;
    const { output, skipped } = result;
    const undoable = hasWorkToUndo(frame) || undefined;
    return { ending: { status: 'succeeded', output }, skipped, undoable };
  }

  private async output(): Promise<{ output: Stored; skipped?: boolean } | undefined> {
    const { frame } = this;
    let skipped: boolean | undefined;
    const scope = this.lenientScope(() => (skipped = true));
    try {
      const value = await resolve(frame.flow.output, scope);
      return { output: await this.run.store(value), skipped: value === null ? skipped : undefined };
    } catch (error) {
      if (!frame.halted.aborted)
        frame.fail({ code: 'EXPRESSION_FAILURE', message: messageOf(error) });
      return undefined;
    }
  }

  /** For what comes after the steps, where one with no result reads as null. */
  private lenientScope(onSkipped?: () => void): Scope {
    const { frame } = this;
    return frame.scope(async (id) => {
      await this.demand(id);
      if (frame.state.steps.get(id)?.skipped !== undefined) onSkipped?.();
      return frame.settledScope.step(id);
    });
  }

  private demand(id: string): Promise<void> {
    let demand = this.demands.get(id);
    if (!demand) {
      const step = this.steps.get(id);
      // Starting in a later microtask keeps a long chain off the call stack.
      demand = Promise.resolve()
        .then(() => step && this.settle(step))
        .then(() => void this.frame.unloaded.add(id))
        .catch((error: unknown) => this.run.release(error));
      this.demands.set(id, demand);
    }
    return demand;
  }

  private async resultOf(id: string): Promise<Stored> {
    await this.demand(id);
    const state = this.frame.state.steps.get(id);
    if (state?.passes) return { value: null };
    if (state?.skipped !== undefined) throw new Skipped(`Step "${id}" was skipped.`);
    const result = resultOf(state);
    if (!result) throw new Halted();
    if (state?.stops !== undefined) throw new Skipped(`Step "${id}" ${state.stops}.`);
    return result;
  }

  private async settle(step: Step): Promise<void> {
    const { run, frame } = this;
    const past = frame.state.steps.get(step.id);
    if (resultOf(past) || past?.skipped !== undefined) return;
    const kept = past ? undefined : frame.precedent?.keep(frame.idOf(step));
    if (kept) {
      run.record(kept);
      return;
    }
    try {
      const task = new Task(frame, step, 'main', step);
      await carryOut(task, () => this.inputOf(task));
      await this.recover(step);
    } catch (error) {
      if (error instanceof Halted) return;
      if (!(error instanceof Skipped)) throw error;
      run.record({ type: 'step.skipped', ...frame.idOf(step), reason: error.message });
    }
  }

  private async inputOf({ step, type }: Task): Promise<Json> {
    const { frame, scope } = this;
    const { variant = '' } = frame.setting;
    const awaited = isLazy(frame.flow) ? (step.after ?? []) : dependenciesOf(step);
    await Promise.all(awaited.map((id) => this.demand(id)));
    if (frame.halted.aborted) throw new Halted();
    if (step.variants && !step.variants.includes(variant)) {
      throw new Skipped(`It is not part of the variant "${variant}".`);
    }
    if (type.joins === undefined) for (const id of step.after ?? []) await this.resultOf(id);
    if (step.when !== undefined && !isTrue(await resolve(step.when, scope))) {
      throw new Skipped('Its condition was false.');
    }
    if (type.joins !== undefined) return resolveJoin(step.input ?? {}, type.joins, scope);
    return resolveInput(step, type.secrets, scope);
  }

  /** Applies `onError` to a step whose retries are spent. */
  private async recover(step: Step): Promise<void> {
    const { run, frame } = this;
    const main = frame.state.steps.get(step.id)?.main;
    if (main?.status !== 'failed') return;
    const onError =
      main.error.code === ABANDONED && frame.stopped.aborted ? undefined : step.onError;
    const fallback = onError && fallbackOf(step);
    if (fallback) {
      const task = new Task(frame, step, 'fallback', fallback);
      await carryOut(task, () => resolveInput(fallback, task.type.secrets, this.lenientScope()));
    }

    const last = fallback ? frame.state.steps.get(step.id)?.fallback : main;
    if (last?.status === 'succeeded') {
      run.record({ type: 'step.recovered', ...frame.idOf(step), output: last.output });
    } else if (onError?.action === 'skip' || onError?.action === 'useDefault') {
      const output = await run.store('defaultValue' in onError ? onError.defaultValue : null);
      run.record({ type: 'step.recovered', ...frame.idOf(step), output });
    } else if (last?.status === 'failed') {
      frame.fail(last.error);
    }
  }
}
