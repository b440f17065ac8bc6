import { Abort } from '../../engine/abort.ts';
import { taskKey } from '../../engine/frame-state.ts';
import type { Failure } from '../../engine/journal.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { setOwn } from '../../flow/json.ts';
import { asError, StepTimeoutError } from '../errors.ts';
import type { LiveRun } from '../live-run.ts';
import { toFailure } from '../storage/failures.ts';
import { stepIdOf } from '../storage/step-ids.ts';
import type { WorkflowContext } from '../types.ts';
import type { FunctionCall } from './format.ts';
import { findStep } from './handlers.ts';

/** One call of a step's function, with the hooks around it. */
export class Invocation {
  readonly found: ReturnType<typeof findStep>;
  private thrown: Error | undefined;

  constructor(
    private readonly run: LiveRun,
    private readonly call: FunctionCall,
    private readonly context: StepContext,
    readonly part: 'skipIf' | 'handler' | 'status' | 'fallback' | 'compensate',
  ) {
    this.found = findStep(run.snapshot, call, part === 'skipIf' ? 'handler' : part);
  }

  /** Waits until subscribers and `onStepError` have had all that came before. */
  async begin(): Promise<WorkflowContext> {
    const { run, context, part } = this;
    await Abort.of(context.signal).race(run.caughtUp());
    context.signal.throwIfAborted();
    if (context.task.role === 'main' && this.found.hooks?.onStepError) {
      run.errorHooks.set(taskKey(context.task), (failure) => this.onStepError(failure));
    }
    return this.contextFor(part, context.signal);
  }

  /** Nothing is called for an attempt that has been given up. */
  async guard<T>(work: () => T, options?: { retry: boolean }): Promise<Awaited<T>> {
    const { signal } = this.context;
    signal.throwIfAborted();
    try {
      return await work();
    } catch (thrown) {
      if (!signal.aborted) this.thrown = asError(thrown);
      throw toFailure(thrown, options);
    }
  }

  /** The hook finds the result among the others already, although it can still fail the attempt. */
  async afterStep(ctx: WorkflowContext, result: unknown): Promise<void> {
    const { step, hooks } = this.found;
    if (!hooks?.afterStep) return;
    await this.guard(async () => {
      setOwn(ctx.results, step.key, result);
      try {
        await hooks.afterStep?.(ctx, step, result);
      } catch (error) {
        if (ctx.results[step.key] === result) Reflect.deleteProperty(ctx.results, step.key);
        throw error;
      }
    });
  }

  private async onStepError({ code, message }: Failure): Promise<void> {
    const { step, hooks } = this.found;
    const { attempt, timeout = 0 } = this.context;
    const error =
      this.thrown ??
      (code === 'TIMEOUT' ? new StepTimeoutError(step.key, timeout) : new Error(message));
    const ctx = await this.contextFor(`onStepError ${attempt}`, this.run.stopped.signal);
    await hooks?.onStepError?.(ctx, step, error);
  }

  private async contextFor(caller: string, signal: AbortSignal): Promise<WorkflowContext> {
    const { runId, task, attempt, key, flow, note } = this.context;
    const results = await flow.results();
    if (task.frame === undefined) this.run.dropSkipped(results, task.step);
    return this.run.contextOf(caller, {
      ...this.run.copyOf(flow, task.frame === undefined ? this.run : results),
      stepId: stepIdOf(runId, task, attempt),
      kind: this.call.workflow,
      results,
      currentStep: this.call.step,
      attempt,
      idempotencyKey: key,
      signal,
      emit: note,
    });
  }
}
