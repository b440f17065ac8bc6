import type { EventTransport } from './events/types.ts';
import type { TestOptions } from './flow-tests.ts';
import type { SecretsOption } from './secrets.ts';
import type { StorageAdapter } from './storage/types.ts';
import type { Logger, WorkflowKind } from './types.ts';

export interface WorkflowEngineConfig {
  /** A `MemoryStorageAdapter` if left out. */
  storage?: StorageAdapter;
  /** A `MemoryEventTransport` if left out. */
  events?: EventTransport;
  /** A `ConsoleLogger` if left out. */
  logger?: Logger;
  /** What flows name with `$secret`. In Node, the `MILLRACE_SECRET_` variables if left out. */
  secrets?: SecretsOption;
  settings?: {
    /** Milliseconds, for runs whose workflow has no timeout of its own. */
    defaultTimeout?: number;
    /** How many runs may be at work at once. One that only waits takes no place. */
    maxConcurrency?: number;
  };
}

/** A flow file's text or bytes, in YAML or JSON, or the object that those stand for. */
export type FlowSource = string | Uint8Array | object;

export interface RegisterFlowOptions {
  /** What runs and other flows call it by. The flow's `name` if left out. */
  kind?: WorkflowKind;
  /** In Node: where the file is, for steps that load what lies beside it. */
  folder?: string;
}

/** With neither, a new step comes at the end of a workflow, and at the start of a flow. */
export interface StepPlacement {
  /** The steps that it waits for. */
  after?: string | string[];
  /** The steps that wait for it. Without `after`, it takes over what the first of them waits for. */
  before?: string | string[];
}

export interface StartRunOptions<TInput = Record<string, unknown>> {
  kind: WorkflowKind;
  input?: TInput;
  metadata?: Record<string, unknown>;
  parentRunId?: string;
  /** Milliseconds before it may begin. */
  delay?: number;
  /** Among runs that wait for a place, the highest goes first. 0 if left out. */
  priority?: number;
  /** A kind has one run for each key. Starting it again gives that run, and resumes it if need be. */
  idempotencyKey?: string;
  variables?: Record<string, unknown>;
  /** Runs this variant of a flow, whatever its conditions say. */
  variant?: string;
  /** Milliseconds. It replaces the workflow's own. */
  timeout?: number;
  /** How many of its steps may be at work at once. 32 if left out. */
  stepConcurrency?: number;
  /** Where it begins, if not at the beginning. */
  from?: {
    /** A run that has ended. Its finished steps keep their results, and the rest run. */
    run?: string;
    /** This step and all that depend on it run anew. Without `run`, no others do. */
    step?: string;
    /** Results for steps that then do not run. */
    results?: Record<string, unknown>;
  };
}

export interface RetryRunOptions {
  /** Runs this step and all that depend on it anew, even if they had finished. */
  step?: string;
  /** Tries again the items that loops went on past, and runs all that depends on those loops anew. */
  failedItems?: boolean;
  /** Takes the steps that are registered now, in place of those that the run started with. */
  useCurrentDefinition?: boolean;
}

export interface WaitOptions {
  /** How often to look at a run that another engine has, in milliseconds. 100 if left out. */
  pollInterval?: number;
  /** Milliseconds, or Infinity. 30,000 if left out. */
  timeout?: number;
}

export interface PublishOptions {
  /** A wait that has a key takes only events with that key. */
  key?: string;
  /** Publishing this id again does nothing. */
  id?: string;
}

export type TestFlowOptions = Omit<TestOptions, 'folder'>;

export interface ShutdownOptions {
  /** Cancels nothing: steps at work may end, and their runs can be resumed. */
  drain?: boolean;
  /** Milliseconds that steps and hooks are given to end. 30,000 if left out. */
  timeout?: number;
}
