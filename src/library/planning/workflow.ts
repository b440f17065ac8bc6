import { withoutUndefined } from '../../flow/json.ts';
import { freeName } from '../../workspace/keys.ts';
import { WorkflowEngineError } from '../errors.ts';
import type { AnyStep, MixedWorkflowDefinition, WorkflowContext, WorkflowStep } from '../types.ts';
import { fieldAt } from './conditions.ts';
import type { StepHandlerRegistry } from './handler-registry.ts';
import type { ChildWorkflowPlan, Plan, PlannedStep } from './plan.ts';
import { validate } from './validation.ts';

export interface WorkflowFromPlanOptions {
  /** What to register it as. The id of the plan's recipe if left out. */
  kind?: string;
}

/** Makes a workflow that does what a plan says. Throws if the plan is not valid. */
export function workflowFromPlan(
  plan: Plan,
  handlers: StepHandlerRegistry,
  { kind = plan.recipeId }: WorkflowFromPlanOptions = {},
): MixedWorkflowDefinition {
  const { errors } = validate(plan, handlers);
  if (errors.length > 0) {
    const message = `The plan from the recipe "${plan.recipeId}" cannot run.\n${errors.join('\n')}`;
    throw new WorkflowEngineError('INVALID_PLAN', message, { errors });
  }
  const { timeout, ...policy } = plan.defaults;
  const keys = new Set(plan.steps.map(({ key }) => key));
  const claim = (wanted: string) => {
    const key = freeName(wanted, keys);
    keys.add(key);
    return key;
  };
  const lastKey = plan.steps.at(-1)?.key;

  const steps = plan.steps.flatMap((step) => [
    { ...policy, ...functionStep(step, handlers) },
    ...(plan.childWorkflows ?? [])
      .filter(({ afterStep = lastKey }) => afterStep === step.key)
      .flatMap((child) => childSteps(child, claim)),
  ]);
  return { kind, name: plan.recipeId, timeout, steps };
}

function functionStep(step: PlannedStep, handlers: StepHandlerRegistry): WorkflowStep {
  const { handlerRef, config, skipCondition, ...rest } = step;
  const registered = handlers.get(handlerRef);
  return withoutUndefined({
    ...rest,
    handler: (ctx: WorkflowContext) => registered?.handler({ ...ctx, config: { ...config } }),
    skipIf: skipCondition
      ? ({ input, results, metadata }: WorkflowContext) => {
          const isRooted = /^(input|results|metadata|config)\./.test(skipCondition);
          const subject = isRooted ? { input, results, metadata, config } : input;
          return Boolean(fieldAt(subject, skipCondition));
        }
      : undefined,
  });
}

/** `/flow/start` waits durably and passes a cancel on, but it cannot give a child metadata. */
function childSteps(child: ChildWorkflowPlan, claim: (key: string) => string): AnyStep[] {
  const { kind, input, metadata, waitFor: wait = false } = child;
  const given = { flow: kind, input: { $literal: input }, wait };
  const start = { key: claim(kind), component: '/flow/start', input: given };
  if (!metadata) return [start];

  // So a function starts such a child first, and `/flow/start` finds it by its key.
  const spawn: WorkflowStep = {
    key: claim(`${start.key} start`),
    name: `Start ${kind}`,
    async handler({ spawnChild, idempotencyKey }) {
      await spawnChild({ kind, input, metadata, idempotencyKey });
      return idempotencyKey;
    },
  };
  return [spawn, { ...start, input: { ...given, idempotencyKey: { $step: spawn.key } } }];
}
