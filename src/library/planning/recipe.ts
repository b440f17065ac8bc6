import type { Operator } from '../../flow/conditions.ts';
import type { StepErrorStrategy, WorkflowKind } from '../types.ts';

export type ConditionOperator = Operator;

/** A test on the input of a run. */
export interface RecipeCondition {
  /** A key, or a path such as `order.total`. */
  field: string;
  operator: ConditionOperator;
  /** Left out for `exists` and `notExists`. */
  value?: unknown;
}

/** What a step falls back on, and the limit of the whole run. Times are in milliseconds. */
export interface RecipeDefaults {
  /** The longest that the run may take. */
  timeout?: number;
  onError?: StepErrorStrategy;
  maxRetries?: number;
  retryDelay?: number;
  retryBackoff?: number;
}

/** A step that names its handler, and so is plain data. */
export interface RecipeStep extends RecipeDefaults {
  key: string;
  name: string;
  /** The id of a handler in the registry. */
  handlerRef: string;
  /** JSON, which the handler finds in `ctx.config`. */
  config?: Record<string, unknown>;
  /** The longest that one attempt may take. */
  timeout?: number;
  /** A path such as `input.dryRun` or `results.load.cached`. A truthy value there skips the step. */
  skipCondition?: string;
}

/** One way to carry out a kind of workflow. */
export interface Recipe {
  id: string;
  name: string;
  description?: string;
  workflowKind: WorkflowKind;
  /** Unique within the kind. The one called `default` serves when no recipe fits. */
  variant: string;
  /** They run in this order. */
  steps: RecipeStep[];
  defaults?: RecipeDefaults;
  /** The recipe fits an input that meets all of them. */
  conditions?: RecipeCondition[];
  /** Among recipes that fit equally well, the highest wins. 0 if left out. */
  priority?: number;
  tags?: string[];
}
