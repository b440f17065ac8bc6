import { didYouMean } from '../../flow/suggest.ts';
import { WorkflowEngineError } from '../errors.ts';
import { inWords, objection } from './conditions.ts';
import type { PlanningHints, RecipeSelectionResult } from './plan.ts';
import type { RecipeRegistry } from './recipe-registry.ts';
import type { Recipe } from './recipe.ts';

const SCORES = { forced: 100, preferred: 90, unconditional: 10, lastResort: 5 };

/** The more a recipe asks of an input that it fits, the more it was made for that input. */
function scoreOf({ conditions = [] }: Recipe): number {
  return conditions.length > 0 ? Math.min(100, 50 + 10 * conditions.length) : SCORES.unconditional;
}

const chosen = (recipe: Recipe, score: number, why: string, ...more: string[]) => ({
  recipe,
  score,
  reason: [`The recipe "${recipe.id}" was chosen because ${why}.`, ...more].join(' '),
});

/** Chooses a recipe, and says why that one and why not the others. */
export function select(
  registry: RecipeRegistry,
  kind: string,
  input: unknown,
  { forceRecipeId, preferredVariant }: PlanningHints = {},
): RecipeSelectionResult {
  const notes: string[] = [];
  if (forceRecipeId) {
    const forced = registry.get(forceRecipeId);
    if (forced) return chosen(forced, SCORES.forced, 'it was asked for by its id');
    notes.push(`The recipe "${forceRecipeId}" was asked for, but there is none.`);
  }
  if (preferredVariant) {
    const preferred = registry.getVariant(kind, preferredVariant);
    const why = `its variant, "${preferredVariant}", was preferred`;
    if (preferred) return chosen(preferred, SCORES.preferred, why, ...notes);
    notes.push(`The variant "${preferredVariant}" was preferred, but there is none.`);
  }

  const recipes = registry.getByKind(kind);
  const fitting: Recipe[] = [];
  for (const recipe of recipes) {
    const said = objection(recipe.conditions, input);
    if (said === undefined) fitting.push(recipe);
    else notes.push(`"${recipe.id}" ${said}`);
  }
  const [best, ...others] = fitting.sort(
    (a, b) => scoreOf(b) - scoreOf(a) || (b.priority ?? 0) - (a.priority ?? 0),
  );
  if (best) {
    const met = best.conditions?.map(inWords).join(' and ') ?? '';
    const beaten = others.map((other) => `"${other.id}" also fits, but ${whyBehind(other, best)}.`);
    return chosen(best, scoreOf(best), met || 'it has no conditions', ...beaten, ...notes);
  }

  const [standard, first] = [registry.getDefault(kind), recipes[0]];
  if (standard) {
    return chosen(standard, SCORES.unconditional, 'none fits, and it is the default', ...notes);
  }
  if (first) return chosen(first, SCORES.lastResort, 'none fits, and it is the first', ...notes);
  const kinds = registry.list().map(({ workflowKind }) => workflowKind);
  const message = `No recipes are registered for "${kind}".${didYouMean(kind, kinds)}`;
  throw new WorkflowEngineError('RECIPE_NOT_FOUND', message, { kind });
}

function whyBehind(recipe: Recipe, best: Recipe): string {
  if (scoreOf(recipe) < scoreOf(best)) return 'has fewer conditions';
  const isLower = (recipe.priority ?? 0) < (best.priority ?? 0);
  return isLower ? 'has a lower priority' : 'was registered later';
}
