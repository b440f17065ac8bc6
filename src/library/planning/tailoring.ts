import { formatDuration } from '../../flow/duration.ts';
import { WorkflowEngineError } from '../errors.ts';
import type { Plan, PlanningConstraints, PlanningContext, PlanningHints } from './plan.ts';
import type { Recipe } from './recipe.ts';

type Draft = Pick<Plan, 'steps' | 'defaults' | 'modifications'>;

const SPEEDY_TIMEOUT = 30_000;

/** A timeout of 0 means none. */
const capped = (timeout: number | undefined, limit: number) =>
  timeout ? Math.min(timeout, limit) : limit;

/** A recipe's steps and defaults under the hints and constraints, with a record of each change. */
export function tailor(recipe: Recipe, { hints = {}, constraints = {} }: PlanningContext): Draft {
  const draft: Draft = {
    steps: recipe.steps.map((step) => ({ ...step, config: { ...step.config } })),
    defaults: { ...recipe.defaults },
    modifications: [],
  };
  followHints(draft, hints);
  followPriority(draft, constraints);
  shareTime(draft, constraints);
  return draft;
}

function followHints(draft: Draft, hints: PlanningHints): void {
  const { skipSteps = [], includeSteps = [], additionalConfig } = hints;
  const { modifications } = draft;

  for (const stepKey of skipSteps.filter((key) => !includeSteps.includes(key))) {
    if (!draft.steps.some(({ key }) => key === stepKey)) continue;
    draft.steps = draft.steps.filter(({ key }) => key !== stepKey);
    const reason = `The step "${stepKey}" is left out, as a hint asked.`;
    modifications.push({ type: 'remove_step', stepKey, value: null, reason });
  }
  for (const step of draft.steps) {
    if (!includeSteps.includes(step.key) || step.skipCondition === undefined) continue;
    const reason = `The step "${step.key}" runs whatever ${step.skipCondition} is, as a hint asked.`;
    const value = { skipCondition: null };
    modifications.push({ type: 'modify_step', stepKey: step.key, value, reason });
    delete step.skipCondition;
  }
  if (additionalConfig) {
    for (const step of draft.steps) step.config = { ...step.config, ...additionalConfig };
    const reason = 'A hint adds to the config of every step.';
    modifications.push({ type: 'modify_step', value: additionalConfig, reason });
  }
}

function followPriority(
  { steps, defaults, modifications }: Draft,
  { priority }: PlanningConstraints,
) {
  if (priority !== 'speed' && priority !== 'cost') return;
  const retries = priority === 'speed' ? 1 : 0;
  for (const step of steps) {
    step.maxRetries = Math.min(step.maxRetries ?? defaults.maxRetries ?? retries, retries);
    if (priority === 'speed') step.timeout = capped(step.timeout, SPEEDY_TIMEOUT);
  }
  const reason =
    priority === 'speed'
      ? `For speed, a step has at most ${formatDuration(SPEEDY_TIMEOUT)} and one retry.`
      : 'To save cost, no step is retried.';
  modifications.push({ type: 'set_default', value: { priority }, reason });
}

function shareTime(
  { steps, defaults, modifications }: Draft,
  { maxDuration }: PlanningConstraints,
) {
  if (maxDuration === undefined || maxDuration === 0 || maxDuration === Infinity) return;
  if (!(maxDuration > 0)) {
    const message = `maxDuration must be a number of milliseconds, but is ${maxDuration}.`;
    throw new WorkflowEngineError('INVALID_PLAN', message);
  }
  const share = Math.max(1, Math.floor(maxDuration / Math.max(1, steps.length)));
  for (const step of steps) step.timeout = capped(step.timeout, share);
  // Retries would take the steps past their shares.
  defaults.timeout = capped(defaults.timeout, maxDuration);
  const reason = `The run has at most ${formatDuration(maxDuration)}, and a step ${formatDuration(share)}.`;
  modifications.push({ type: 'set_default', value: { maxDuration }, reason });
}
