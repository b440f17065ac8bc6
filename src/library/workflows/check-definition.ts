import { z } from 'zod';
import { checkAgainst } from '../../flow/issues.ts';
import { isObject, type Json, type Path } from '../../flow/json.ts';
import { InvalidFlowError, problemFrom } from '../../flow/problems.ts';
import type { AnyStep, ComponentStep, MixedWorkflowDefinition } from '../types.ts';

const callback = z.custom((value) => typeof value === 'function', 'must be a function');
const strategy = z.enum(['fail', 'retry', 'skip']).optional();
const amount = z
  .custom((value) => typeof value === 'number' && value >= 0, 'must be a number of 0 or more')
  .optional();
const callbacks = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [name, callback.optional()]));
const key = z.string().min(1).max(200);

// Programs keep things of their own on these objects, so unknown keys are no fault.
const functionStep = z
  .object({
    key,
    name: z.string().optional(),
    handler: callback,
    onError: strategy,
    ...{ maxRetries: amount, retryDelay: amount, retryBackoff: amount },
    ...{ timeout: amount, statusInterval: amount },
    retryJitter: z.number().min(0).max(1).optional(),
    ...callbacks('skipIf', 'status', 'compensate', 'fallback'),
    defaultValue: z.unknown().optional(),
  })
  .refine(
    (step) => !('fallback' in step && step.fallback) || step.defaultValue === undefined,
    'has both "fallback" and "defaultValue". Keep one',
  );

const definition = z.object({
  kind: z.string().min(1),
  steps: z.array(z.unknown()),
  defaultOnError: strategy,
  timeout: amount,
  inputSchema: z.custom((value) => Object(value) === value, 'must be a schema').optional(),
  hooks: z
    .object(callbacks('beforeRun', 'afterRun', 'beforeStep', 'afterStep', 'onStepError'))
    .optional(),
});

export const isComponentStep = (step: AnyStep): step is ComponentStep =>
  isObject(step) && 'component' in step && !('handler' in step);

/** Finds what the compiled flow would not show, or only under other names. */
export function checkDefinition(given: MixedWorkflowDefinition): void {
  const issuesIn = (schema: z.ZodType, value: unknown, at: Path) => {
    const checked = checkAgainst(schema, value as Json);
    return 'issues' in checked
      ? checked.issues.map(({ path, complaint }) => ({ path: [...at, ...path], complaint }))
      : [];
  };
  const outer = issuesIn(definition, given, []);
  const steps = outer.length > 0 ? [] : given.steps;
  const inner = steps.flatMap((step, at) =>
    issuesIn(isComponentStep(step) ? z.object({ key }) : functionStep, step, ['steps', at]),
  );
  const named = { steps: steps.map((step) => ({ id: isObject(step) && step.key })) };
  const problems = [...outer, ...inner].map((issue) => problemFrom(issue, named));
  if (problems.length > 0) throw new InvalidFlowError(problems);
}
