import { isLazy, type Flow, type Operation, type Step } from '../flow/definition.ts';
import { messageOf } from '../flow/errors.ts';
import { dependenciesOf, fallbackOf, sortSteps } from '../flow/graph.ts';
import type { Json, JsonObject } from '../flow/json.ts';
import { Halted, isTrue, resolve, Skipped, type Scope } from '../flow/resolve.ts';
import type { Ending, Role } from './journal.ts';
import type { OwnedRun } from './owned-run.ts';
import { resultOf } from './step-state.ts';
import { load, type Stored } from './stored.ts';
import { carryOut } from './task.ts';

export interface Given {
  input: Json;
  variables: JsonObject;
}

/**
 * Walks a flow's graph by demand: a step is settled once, when the run or another step first needs
 * it. That makes independent branches parallel, Stepflow files lazy, and the work linear.
 */
export class Execution {
  private readonly steps: Map<string, Step>;
  private readonly demands = new Map<string, Promise<void>>();
  private readonly scope: Scope;
  /** For what comes after the steps, where one with no result reads as null. */
  private readonly finalScope: Scope;

  constructor(
    private readonly run: OwnedRun,
    private readonly flow: Flow,
    given: Given,
  ) {
    this.steps = new Map(flow.steps.map((step) => [step.id, step]));
    const call = { runId: run.state.id, signal: run.stopped };
    this.scope = {
      ...given,
      step: (id) => this.valueOf(id),
      evaluate: (source, data) => run.ports.sandbox.run({ kind: 'expression', source, data }, call),
    };
    this.finalScope = {
      ...this.scope,
      step: (id) =>
        this.valueOf(id).catch((error: unknown) => {
          if (error instanceof Skipped || error instanceof Halted) return null;
          throw error;
        }),
    };
  }

  async finish(): Promise<Ending> {
    const { run, flow } = this;
    const wanted = flow.steps.filter(
      (step) => !isLazy(flow) || step.mustExecute === true || run.state.steps.has(step.id),
    );
    const roots = Promise.all(wanted.map(({ id }) => this.demand(id)));
    if (!isLazy(flow)) await roots;
    const output = run.halted.aborted ? undefined : await this.output();
    for (const demand of this.demands.values()) await demand;
    if (run.state.failure) await this.compensate();

    const { cancelling, failure: error } = run.state;
    if (error) return { status: 'failed', error };
    return output && !cancelling ? { status: 'succeeded', output } : { status: 'cancelled' };
  }

  private async output(): Promise<Stored | undefined> {
    try {
      return await this.run.store(await resolve(this.flow.output, this.finalScope));
    } catch (error) {
      if (this.run.halted.aborted) return undefined;
      const message = messageOf(error);
      this.run.record({ type: 'run.failing', error: { code: 'EXPRESSION_FAILURE', message } });
      return undefined;
    }
  }

  private demand(id: string): Promise<void> {
    let demand = this.demands.get(id);
    if (!demand) {
      const step = this.steps.get(id);
      // Starting in a later microtask keeps a long chain off the call stack.
      demand = Promise.resolve()
        .then(() => step && this.settle(step))
        .catch((error: unknown) => this.run.release(error));
      this.demands.set(id, demand);
    }
    return demand;
  }

  private async resultOf(id: string): Promise<Stored> {
    await this.demand(id);
    const state = this.run.state.steps.get(id);
    if (state?.skipped !== undefined) throw new Skipped(`Step "${id}" was skipped.`);
    const result = resultOf(state);
    if (!result) throw new Halted();
    return result;
  }

  private async valueOf(id: string): Promise<Json> {
    return load(this.run.ports.blobs, await this.resultOf(id));
  }

  private async settle(step: Step): Promise<void> {
    const { run } = this;
    const past = run.state.steps.get(step.id);
    if (resultOf(past) || past?.skipped !== undefined) return;
    try {
      await this.carryOut(step, 'main', step, () => this.inputOf(step));
      await this.recover(step);
    } catch (error) {
      if (error instanceof Halted) return;
      if (!(error instanceof Skipped)) throw error;
      run.record({ type: 'step.skipped', step: step.id, reason: error.message });
    }
  }

  private async inputOf(step: Step): Promise<Json> {
    const awaited = isLazy(this.flow) ? (step.after ?? []) : dependenciesOf(step);
    await Promise.all(awaited.map((id) => this.demand(id)));
    if (this.run.halted.aborted) throw new Halted();
    for (const id of step.after ?? []) await this.resultOf(id);
    if (step.when !== undefined && !isTrue(await resolve(step.when, this.scope))) {
      throw new Skipped('Its condition was false.');
    }
    return resolve(step.input ?? {}, this.scope);
  }

  private carryOut(
    step: Step,
    role: Role,
    operation: Operation,
    input = () => resolve(operation.input ?? {}, this.finalScope),
  ): Promise<void> {
    return carryOut(this.run, { id: { step: step.id, role }, step, operation }, input);
  }

  /** Applies `onError` to a step whose retries are spent. */
  private async recover(step: Step): Promise<void> {
    const { run } = this;
    const main = run.state.steps.get(step.id)?.main;
    if (main?.status !== 'failed') return;
    const fallback = fallbackOf(step);
    if (fallback) await this.carryOut(step, 'fallback', fallback);

    const { onError } = step;
    const last = fallback ? run.state.steps.get(step.id)?.fallback : main;
    if (last?.status === 'succeeded') {
      run.record({ type: 'step.recovered', step: step.id, output: last.output });
    } else if (onError?.action === 'skip' || onError?.action === 'useDefault') {
      const output = await run.store('defaultValue' in onError ? onError.defaultValue : null);
      run.record({ type: 'step.recovered', step: step.id, output });
    } else if (last?.status === 'failed' && !run.state.failure) {
      run.record({ type: 'run.failing', error: last.error });
    }
  }

  /** Dependants first. One that fails is recorded, and the rest still run. */
  private async compensate(): Promise<void> {
    for (const step of sortSteps(this.flow.steps).order.reverse()) {
      const { main, fallback } = this.run.state.steps.get(step.id) ?? {};
      const finished = (fallback ?? main)?.status === 'succeeded';
      if (finished && step.compensate) await this.carryOut(step, 'compensate', step.compensate);
    }
  }
}
