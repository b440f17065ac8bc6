import type { Schema } from './schema.ts';

export type WorkflowKind = string;
export type RunStatus = 'queued' | 'running' | 'succeeded' | 'failed' | 'canceled';
export type StepStatus = 'pending' | 'running' | 'succeeded' | 'failed' | 'skipped' | 'canceled';

/** What a failed attempt leads to: the run's end, more attempts, or the next step. */
export type StepErrorStrategy = 'fail' | 'retry' | 'skip';

/** How the work that a handler set going stands. */
export interface WorkStatus {
  /** `absent` means that it never began, and so after a crash the handler may run again. */
  state: 'pending' | 'done' | 'failed' | 'absent';
  /** Of work that is done. Left out, the step's result is what the handler returned. */
  result?: unknown;
  /** Of work that has failed. */
  message?: string;
}

/** An error as it is stored. */
export interface WorkflowError {
  code: string;
  message: string;
  stack?: string;
  details?: Record<string, unknown>;
}

export interface RunResult {
  status: 'succeeded' | 'failed' | 'canceled';
  results: Record<string, unknown>;
  error?: WorkflowError;
  /** Milliseconds since the run left the queue. */
  duration: number;
}

export interface Logger {
  debug(message: string, ...args: unknown[]): void;
  info(message: string, ...args: unknown[]): void;
  warn(message: string, ...args: unknown[]): void;
  error(message: string, ...args: unknown[]): void;
}

export interface SpawnChildOptions {
  kind: WorkflowKind;
  input?: Record<string, unknown>;
  metadata?: Record<string, unknown>;
  /** Names the child. Left out, a step's children are told apart by the order of its calls. */
  idempotencyKey?: string;
}

/** What handlers and hooks are given. */
export interface WorkflowContext<TInput = Record<string, unknown>> {
  runId: string;
  /** The id of this attempt's record, for `getStep`. Empty in `beforeRun` and `afterRun`. */
  stepId: string;
  kind: WorkflowKind;
  input: TInput;
  /** Of the steps that have finished, by key, as they come back from JSON. */
  results: Record<string, unknown>;
  metadata: Record<string, unknown>;
  variables: Record<string, unknown>;
  /** The key of the step. */
  currentStep?: string;
  /** Counted from 1. */
  attempt: number;
  /** The same for every attempt of this step, also after a crash. Pass it to what you call. */
  idempotencyKey: string;
  logger: Logger;
  /** Aborts on cancel and on timeout. The next attempt waits until the handler has ended. */
  signal: AbortSignal;
  /** Starts a run and gives its id. After a crash or a retry it gives the same run again. */
  spawnChild: (options: SpawnChildOptions) => Promise<string>;
  /** Records an event, which subscribers hear once it is durable. */
  emit: (eventType: string, payload?: unknown) => void;
}

/** A step that is a function of the program. Times are in milliseconds. */
export interface WorkflowStep<TInput = Record<string, unknown>> {
  /** Unique in its workflow. After a restart, a run finds its handler by this. */
  key: string;
  name: string;
  handler: (ctx: WorkflowContext<TInput>) => unknown;
  /** The workflow's `defaultOnError` if left out. */
  onError?: StepErrorStrategy;
  /** With `onError: 'retry'`, the tries after the first. 3 if left out. */
  maxRetries?: number;
  /** The pause before the first retry. 1000 if left out. */
  retryDelay?: number;
  /** Multiplies each later pause. 2 if left out. */
  retryBackoff?: number;
  /** From 0 to 1: up to this share of each pause is taken off at random. */
  retryJitter?: number;
  /** The longest that one attempt may take. */
  timeout?: number;
  /** Asked once. The steps after a skipped one still run. */
  skipIf?: (ctx: WorkflowContext<TInput>) => boolean | Promise<boolean>;
  /** The steps that must finish first. The one before it in the list if left out. */
  after?: string[];
  /** If false, an attempt that a crash cut off is not repeated until someone decides so. */
  idempotent?: boolean;
  /**
   * Asked after the handler until the work is done. `ticket` is what the handler returned, or
   * undefined if a crash cut it off.
   */
  status?: (ctx: WorkflowContext<TInput>, ticket: unknown) => WorkStatus | Promise<WorkStatus>;
  /** The pause between status checks. 1000 if left out. */
  statusInterval?: number;
  /** Undoes the finished step if the run fails later. */
  compensate?: (ctx: WorkflowContext<TInput>, result: unknown) => unknown;
  /** Gives the step's result once its retries are spent. */
  fallback?: (ctx: WorkflowContext<TInput>) => unknown;
  /** The step's result once its retries are spent. */
  defaultValue?: unknown;
}

/** A step as a flow file has it, with `key` for its `id`. Hooks are not called for it. */
export interface ComponentStep {
  key: string;
  name?: string;
  /** Such as `/flow/approval`, or a registered step type. */
  component: string;
  input?: unknown;
  /** In a workflow, the step before it in the list if left out. */
  after?: string[];
  when?: unknown;
  variants?: string[];
  retry?: Record<string, unknown>;
  timeout?: number | string;
  idempotent?: boolean;
  status?: Record<string, unknown>;
  onError?: StepErrorStrategy | Record<string, unknown>;
  compensate?: { component: string; input?: unknown };
  mustExecute?: boolean;
  metadata?: Record<string, unknown>;
}

export type AnyStep<TInput = Record<string, unknown>> = WorkflowStep<TInput> | ComponentStep;

/** After a crash, `beforeRun`, `afterRun` and the hooks of the step that was cut off run again. */
export interface WorkflowHooks<TInput = Record<string, unknown>> {
  /** If it throws, the run fails. */
  beforeRun?: (ctx: WorkflowContext<TInput>) => unknown;
  /** Whichever way the run ends. If it throws, that is only logged. */
  afterRun?: (ctx: WorkflowContext<TInput>, result: RunResult) => unknown;
  /** Before each attempt. If it throws, the step fails and is not retried. */
  beforeStep?: (ctx: WorkflowContext<TInput>, step: WorkflowStep<TInput>) => unknown;
  /** If it throws, the attempt has failed. */
  afterStep?: (
    ctx: WorkflowContext<TInput>,
    step: WorkflowStep<TInput>,
    result: unknown,
  ) => unknown;
  /** After each failed attempt. If it throws, that is only logged. */
  onStepError?: (ctx: WorkflowContext<TInput>, step: WorkflowStep<TInput>, error: Error) => unknown;
}

export interface WorkflowDefinition<
  TInput = Record<string, unknown>,
  TStep extends AnyStep<TInput> = WorkflowStep<TInput>,
> {
  kind: WorkflowKind;
  name: string;
  description?: string;
  steps: TStep[];
  /** `fail` if left out. */
  defaultOnError?: StepErrorStrategy;
  /** The longest that a run may take once it has left the queue, in milliseconds. */
  timeout?: number;
  hooks?: WorkflowHooks<TInput>;
  /** A run whose input does not fit is refused. */
  inputSchema?: Schema<TInput>;
  /** How many of its runs may be under way at once. */
  concurrency?: number;
}

/** A workflow that has flow-file steps among its functions. */
export type MixedWorkflowDefinition<TInput = Record<string, unknown>> = WorkflowDefinition<
  TInput,
  AnyStep<TInput>
>;
