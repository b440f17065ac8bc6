import { didYouMean } from '../../flow/suggest.ts';
import type { StepHandlerRegistry } from './handler-registry.ts';
import type { Plan, PlanValidationResult } from './plan.ts';

/** With `handlers`, every step must name one of them. */
export function validate(plan: Plan, handlers?: StepHandlerRegistry): PlanValidationResult {
  const errors = plan.steps.length === 0 ? ['The plan has no steps.'] : [];
  const warnings: string[] = [];
  const keys = new Set<string>();

  for (const [at, { key, name, handlerRef, skipCondition = '' }] of plan.steps.entries()) {
    const step = key ? `Step "${key}"` : `Step ${at + 1}`;
    if (!key) errors.push(`${step} has no key.`);
    else if (keys.has(key)) errors.push(`Two steps have the key "${key}". Give each its own.`);
    if (!name) warnings.push(`${step} has no name.`);

    if (!handlerRef) {
      errors.push(`${step} has no handlerRef.`);
    } else if (handlers?.has(handlerRef) === false) {
      const ids = handlers.list().map(({ id }) => id);
      errors.push(
        `${step} names the unknown handler "${handlerRef}".${didYouMean(handlerRef, ids)}`,
      );
    }

    const [root, source] = skipCondition.split('.');
    if (root === 'results' && source !== undefined && !keys.has(source)) {
      warnings.push(`${step} is never skipped, since no step before it has the key "${source}".`);
    }
    keys.add(key);
  }

  for (const [at, { kind, afterStep }] of (plan.childWorkflows ?? []).entries()) {
    if (!kind) errors.push(`Child workflow ${at + 1} has no kind.`);
    if (afterStep !== undefined && !keys.has(afterStep)) {
      const hint = didYouMean(afterStep, keys) || ' The plan has no such step.';
      errors.push(`Child workflow ${at + 1} follows "${afterStep}".${hint}`);
    }
  }
  return { valid: errors.length === 0, errors, warnings };
}
