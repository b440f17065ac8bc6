import type { WorkflowKind } from '../types.ts';
import type { Recipe, RecipeDefaults, RecipeStep } from './recipe.ts';

/** A recipe's step, with the hints and constraints worked in. */
export interface PlannedStep extends RecipeStep {
  config: Record<string, unknown>;
}

export type PlanModificationType =
  'add_step' | 'remove_step' | 'modify_step' | 'reorder_steps' | 'set_default';

/** One way in which a plan departs from its recipe. */
export interface PlanModification {
  type: PlanModificationType;
  /** Left out when it concerns all steps. */
  stepKey?: string;
  value: unknown;
  reason: string;
}

/** A run of a registered workflow, which the plan's run starts as its child. */
export interface ChildWorkflowPlan {
  kind: WorkflowKind;
  input: Record<string, unknown>;
  metadata?: Record<string, unknown>;
  /** The key of the step that it follows. The last one if left out. */
  afterStep?: string;
  /** The plan goes on only once the child has succeeded. */
  waitFor?: boolean;
}

export interface ResourceEstimate {
  apiCalls?: number;
  tokens?: number;
  /** Milliseconds. */
  duration?: number;
  /** Bytes. */
  memory?: number;
}

/** What a run will do for one input. It is plain data, and may be changed before it is run. */
export interface Plan {
  id: string;
  recipeId: string;
  variant: string;
  modifications: PlanModification[];
  steps: PlannedStep[];
  childWorkflows?: ChildWorkflowPlan[];
  defaults: RecipeDefaults;
  /** Why this recipe, and what was changed in it. */
  reasoning?: string;
  resourceEstimate?: ResourceEstimate;
  createdAt: Date;
}

export type PlanningPriority = 'speed' | 'quality' | 'cost' | 'balanced';

export interface PlanningConstraints {
  /** Milliseconds for the whole run. Each step gets an equal share. */
  maxDuration?: number;
  /** Not enforced: the reasoning says if the estimate is higher. */
  maxApiCalls?: number;
  /** Not enforced: the reasoning says if the estimate is higher. */
  maxTokens?: number;
  /** `speed` allows a step 30 seconds and one retry, and `cost` no retry. */
  priority?: PlanningPriority;
}

export interface PlanningHints {
  /** This recipe is used, whatever its conditions say. */
  forceRecipeId?: string;
  /** This variant is used, whatever its conditions say, unless a recipe is forced. */
  preferredVariant?: string;
  /** The keys of steps to leave out. */
  skipSteps?: string[];
  /** The keys of steps that run in spite of `skipSteps` and their `skipCondition`. */
  includeSteps?: string[];
  /** Laid over the `config` of every step. */
  additionalConfig?: Record<string, unknown>;
  /** For planners of your own. */
  focusAreas?: string[];
}

export interface PlanningContext {
  hints?: PlanningHints;
  constraints?: PlanningConstraints;
  parentRunId?: string;
  metadata?: Record<string, unknown>;
}

export interface RecipeSelectionResult {
  recipe: Recipe;
  /** How well it fits, up to 100. */
  score: number;
  reason: string;
}

export interface PlanValidationResult {
  /** There are no errors. */
  valid: boolean;
  errors: string[];
  warnings: string[];
}

type Input = Record<string, unknown>;

/** Decides what to do for an input. */
export interface Planner {
  /** Chooses among the recipes of a kind. Rejects if there are none. */
  selectRecipe(
    workflowKind: WorkflowKind,
    input: Input,
    context?: PlanningContext,
  ): Promise<RecipeSelectionResult>;
  /** Works the hints and constraints into a recipe, which stays as it is. */
  generatePlan(recipe: Recipe, input: Input, context?: PlanningContext): Promise<Plan>;
  /** `selectRecipe`, and then `generatePlan`. */
  plan(workflowKind: WorkflowKind, input: Input, context?: PlanningContext): Promise<Plan>;
  /** Says what would keep a plan from running. */
  validatePlan(plan: Plan): PlanValidationResult;
  estimateResources(plan: Plan): ResourceEstimate;
}
