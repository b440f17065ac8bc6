import { promised } from '../../engine/promised.ts';
import { withoutUndefined } from '../../flow/json.ts';
import { counted } from '../../tables/wording.ts';
import { generateId } from '../id.ts';
import type { WorkflowKind } from '../types.ts';
import type { StepHandlerRegistry } from './handler-registry.ts';
import type {
  Plan,
  Planner,
  PlanningConstraints,
  PlanningContext,
  PlanValidationResult,
  RecipeSelectionResult,
  ResourceEstimate,
} from './plan.ts';
import type { RecipeRegistry } from './recipe-registry.ts';
import type { Recipe } from './recipe.ts';
import { select } from './selection.ts';
import { tailor } from './tailoring.ts';
import { validate } from './validation.ts';

export interface RuleBasedPlannerConfig {
  recipeRegistry: RecipeRegistry;
  handlerRegistry?: StepHandlerRegistry;
  /** `validatePlan` also looks each step's handler up in `handlerRegistry`. */
  validateHandlers?: boolean;
  /** The flat rates that `estimateResources` multiplies: 1, 500, 2000 ms and 5 if left out. */
  resourceEstimates?: {
    apiCallsPerStep?: number;
    tokensPerStep?: number;
    durationPerStep?: number;
    apiCallsPerChild?: number;
  };
}

const RATES = {
  apiCallsPerStep: 1,
  tokensPerStep: 500,
  durationPerStep: 2000,
  apiCallsPerChild: 5,
};

/** Chooses a recipe by its conditions, and fits it to the caller's hints and constraints. */
export class RuleBasedPlanner implements Planner {
  constructor(private readonly config: RuleBasedPlannerConfig) {}

  selectRecipe(
    workflowKind: WorkflowKind,
    input: Record<string, unknown>,
    context?: PlanningContext,
  ): Promise<RecipeSelectionResult> {
    return promised(() => select(this.config.recipeRegistry, workflowKind, input, context?.hints));
  }

  generatePlan(
    recipe: Recipe,
    _input: Record<string, unknown>,
    context: PlanningContext = {},
  ): Promise<Plan> {
    return promised(() => {
      const plan: Plan = {
        id: generateId(),
        recipeId: recipe.id,
        variant: recipe.variant,
        ...tailor(recipe, context),
        createdAt: new Date(),
      };
      const resourceEstimate = this.estimateResources(plan);
      const sentences = [
        `The plan follows "${recipe.name}" in ${counted(plan.steps.length, 'step')}.`,
        ...plan.modifications.map(({ reason }) => reason),
        ...overruns(resourceEstimate, context.constraints),
      ];
      return { ...plan, resourceEstimate, reasoning: sentences.join(' ') };
    });
  }

  async plan(
    workflowKind: WorkflowKind,
    input: Record<string, unknown>,
    context?: PlanningContext,
  ): Promise<Plan> {
    const { recipe, reason } = await this.selectRecipe(workflowKind, input, context);
    const plan = await this.generatePlan(recipe, input, context);
    return { ...plan, reasoning: [reason, plan.reasoning].join(' ').trim() };
  }

  validatePlan(plan: Plan): PlanValidationResult {
    const { validateHandlers, handlerRegistry } = this.config;
    return validate(plan, validateHandlers ? handlerRegistry : undefined);
  }

  /** Counts steps and children at flat rates. It measures nothing. */
  estimateResources({ steps, childWorkflows = [] }: Plan): ResourceEstimate {
    const rates = { ...RATES, ...withoutUndefined(this.config.resourceEstimates ?? {}) };
    return {
      apiCalls:
        steps.length * rates.apiCallsPerStep + childWorkflows.length * rates.apiCallsPerChild,
      tokens: steps.length * rates.tokensPerStep,
      duration: steps.length * rates.durationPerStep,
    };
  }
}

function overruns(
  { apiCalls = 0, tokens = 0 }: ResourceEstimate,
  { maxApiCalls = Infinity, maxTokens = Infinity }: PlanningConstraints = {},
): string[] {
  const over = (need: number, limit: number, noun: string) =>
    need > limit
      ? [`It may need ${counted(need, noun)}, which is over the limit of ${limit}.`]
      : [];
  return [...over(apiCalls, maxApiCalls, 'API call'), ...over(tokens, maxTokens, 'token')];
}
