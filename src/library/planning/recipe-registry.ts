import { WorkflowEngineError } from '../errors.ts';
import type { WorkflowKind } from '../types.ts';
import { objection } from './conditions.ts';
import type { Recipe } from './recipe.ts';

/** A recipe must pass every filter that is given. */
export interface RecipeQueryOptions {
  workflowKind?: WorkflowKind;
  variant?: string;
  /** It has at least one of these. */
  tags?: string[];
  /** An input that meets its conditions. */
  matchConditions?: Record<string, unknown>;
}

/** Where a planner finds recipes. Lists are in the order of registration. */
export interface RecipeRegistry {
  /** Throws if its id is taken, or its kind already has that variant. */
  register(recipe: Recipe): void;
  registerAll(recipes: Recipe[]): void;
  get(recipeId: string): Recipe | undefined;
  has(recipeId: string): boolean;
  list(): Recipe[];
  getByKind(workflowKind: WorkflowKind): Recipe[];
  getVariant(workflowKind: WorkflowKind, variant: string): Recipe | undefined;
  /** The variant called `default`, or else the recipe with the lowest priority. */
  getDefault(workflowKind: WorkflowKind): Recipe | undefined;
  listVariants(workflowKind: WorkflowKind): string[];
  query(options: RecipeQueryOptions): Recipe[];
}

function checkIsNew({ id, workflowKind, variant }: Recipe, others: readonly Recipe[]): void {
  const rival = others.find(
    (other) =>
      other.id === id || (other.workflowKind === workflowKind && other.variant === variant),
  );
  if (!rival) return;
  const message =
    rival.id === id
      ? `The recipe "${id}" is already registered. Give this one another id.`
      : `The variant "${variant}" of "${workflowKind}" is already registered, as the recipe "${rival.id}". Give "${id}" another variant.`;
  throw new WorkflowEngineError('RECIPE_ALREADY_REGISTERED', message, { recipeId: id });
}

/** Keeps recipes for as long as the program runs. */
export class MemoryRecipeRegistry implements RecipeRegistry {
  private recipes: Recipe[] = [];

  register(recipe: Recipe): void {
    this.registerAll([recipe]);
  }

  /** Registers all of them, or none. */
  registerAll(recipes: Recipe[]): void {
    const all = this.list();
    for (const recipe of recipes) {
      checkIsNew(recipe, all);
      all.push(recipe);
    }
    this.recipes = all;
  }

  get(recipeId: string): Recipe | undefined {
    return this.recipes.find(({ id }) => id === recipeId);
  }

  has(recipeId: string): boolean {
    return this.get(recipeId) !== undefined;
  }

  list(): Recipe[] {
    return [...this.recipes];
  }

  getByKind(workflowKind: WorkflowKind): Recipe[] {
    return this.recipes.filter((recipe) => recipe.workflowKind === workflowKind);
  }

  getVariant(workflowKind: WorkflowKind, variant: string): Recipe | undefined {
    return this.getByKind(workflowKind).find((recipe) => recipe.variant === variant);
  }

  getDefault(workflowKind: WorkflowKind): Recipe | undefined {
    return (
      this.getVariant(workflowKind, 'default') ??
      this.getByKind(workflowKind).sort((a, b) => (a.priority ?? 0) - (b.priority ?? 0))[0]
    );
  }

  listVariants(workflowKind: WorkflowKind): string[] {
    return this.getByKind(workflowKind).map(({ variant }) => variant);
  }

  query({ workflowKind, variant, tags, matchConditions }: RecipeQueryOptions = {}): Recipe[] {
    return (workflowKind ? this.getByKind(workflowKind) : this.recipes).filter(
      (recipe) =>
        (!variant || recipe.variant === variant) &&
        (!tags?.length || tags.some((tag) => recipe.tags?.includes(tag))) &&
        (!matchConditions || objection(recipe.conditions, matchConditions) === undefined),
    );
  }

  /** Forgets them all. */
  clear(): void {
    this.recipes = [];
  }
}
