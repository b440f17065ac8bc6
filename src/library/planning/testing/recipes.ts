import { RuleBasedPlanner } from '../planner.ts';
import { createRegistry } from '../registries.ts';

export const step = (key, more = {}) => ({ key, name: key, handlerRef: key, ...more });

/** A recipe of the kind `report`, whose id is its variant. */
export const recipe = (id, more = {}) => ({
  id,
  name: `The ${id} report`,
  workflowKind: 'report',
  variant: id,
  steps: [step('load'), step('send')],
  ...more,
});

export const when = (field, operator, value?) => ({ field, operator, value });

export function plannerOf(list, config = {}) {
  const { recipes, handlers } = createRegistry();
  recipes.registerAll(list);
  const planner = new RuleBasedPlanner({
    recipeRegistry: recipes,
    handlerRegistry: handlers,
    ...config,
  });
  return { planner, recipes, handlers };
}
