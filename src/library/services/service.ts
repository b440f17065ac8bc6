import { isObject, withoutUndefined, type JsonObject } from '../../flow/json.ts';
import { isPassed, joinContexts } from '../../steps/code/context.ts';
import { RunNotFoundError } from '../errors.ts';
import type { FlowSource, StartRunOptions, WaitOptions } from '../options.ts';
import type { WorkflowRunRecord, WorkflowRunStepRecord } from '../storage/types.ts';
import type { PortableWorkflowEngine } from '../workflow-engine.ts';
import { registerBound, type FlowServiceOptions } from './binding.ts';

type Values = Record<string, unknown>;

export interface FlowStartOptions<TVariables = Values> extends Omit<
  StartRunOptions,
  'kind' | 'input' | 'variables'
> {
  variables?: TVariables;
}

/** How a run stands. */
export type FlowRun<TContext = Values, TOutput = unknown> = {
  runId: string;
  /** The step that is at work or waits. Otherwise the one that failed, or else the last to begin. */
  stepName?: string;
  /** The input, with what the Handler steps that have finished made of it. */
  context: TContext;
  error?: WorkflowRunRecord['error'];
} & (
  | { status: 'succeeded'; output: TOutput }
  | { status: 'queued' | 'running' | 'failed' | 'canceled'; output?: undefined }
);

/** Starts the runs of one flow, and says how they stand. */
export interface FlowService<TContext = Values, TOutput = unknown, TVariables = Values> {
  /** What the engine knows the flow by. */
  readonly kind: string;
  /** Gives the run's id once it is durable. A known `idempotencyKey` gives that key's run. */
  start: (
    context: TContext,
    ...options: Record<string, never> extends TVariables
      ? [options?: FlowStartOptions<TVariables>]
      : [options: FlowStartOptions<TVariables> & { variables: TVariables }]
  ) => Promise<string>;
  /** Rejects unless it is a run of this flow. */
  get: (runId: string) => Promise<FlowRun<TContext, TOutput>>;
  /** `get`, once the run has ended. */
  wait: (runId: string, options?: WaitOptions) => Promise<FlowRun<TContext, TOutput>>;
}

/** Registers a flow with its handlers. `millrace generate` writes this call, with exact types. */
export function createFlowService<TContext = Values, TOutput = unknown, TVariables = Values>(
  engine: PortableWorkflowEngine,
  flow: FlowSource,
  options: FlowServiceOptions<TContext> = {},
): FlowService<TContext, TOutput, TVariables> {
  const kind = registerBound(engine, flow, options as FlowServiceOptions);

  async function get(runId: string) {
    const run = await engine.getRunStatus(runId);
    if (run?.kind !== kind) throw new RunNotFoundError(runId);
    const { status, output, error } = run;
    const stepName = currentStep(run, await engine.getStorage().getStepsForRun(runId));
    const standing = { runId, status, stepName, context: contextOf(run), output, error };
    return withoutUndefined(standing) as FlowRun<TContext, TOutput>;
  }

  return {
    kind,
    start: (input, ...[more]) => engine.startRun({ ...(more as FlowStartOptions), kind, input }),
    get,
    async wait(runId, waitOptions) {
      await engine.waitForRun(runId, waitOptions);
      return get(runId);
    },
  };
}

function currentStep({ error }: WorkflowRunRecord, steps: WorkflowRunStepRecord[]) {
  const failed = error?.details?.stepKey;
  if (typeof failed === 'string') return failed;
  return (steps.find(({ status }) => status === 'running') ?? steps.at(-1))?.stepKey;
}

function contextOf({ input, context: results }: WorkflowRunRecord): unknown {
  // A step of a later round has already settled any conflict between the branches before it.
  const passed = Object.values(results)
    .filter(isPassed)
    .sort((a, b) => a.round - b.round);
  return isObject(input) ? joinContexts([input, ...passed] as JsonObject[]).context : input;
}
