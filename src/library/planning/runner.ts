import type { Flow } from '../../flow/definition.ts';
import { InvalidFlowError } from '../../flow/problems.ts';
import { WorkflowEngineError } from '../errors.ts';
import type { StartRunOptions } from '../options.ts';
import { parseStepId } from '../storage/step-ids.ts';
import type { WorkflowContext, WorkflowStep } from '../types.ts';
import type { PortableWorkflowEngine } from '../workflow-engine.ts';
import { checkDefinition, isComponentStep } from '../workflows/check-definition.ts';
import { compile } from '../workflows/compile.ts';
import { isFunctionStep, workflowMark } from '../workflows/format.ts';
import { invalidWorkflow } from '../workflows/registry.ts';
import type { StepHandlerRegistry } from './handler-registry.ts';
import type { Plan, Planner, PlanningContext } from './plan.ts';
import { workflowFromPlan } from './workflow.ts';

// Stored runs hold these names, so they can never change.
const HANDLERS = 'millrace.plans';
const CHILD_STARTER = 'millrace.child';
const PLAN_VARIABLE = 'millrace.plan';
const PLAN_FORMAT = 1;

interface StoredPlan {
  version: number;
  kind: string;
  plan: Plan;
}

export interface PlanRunnerConfig {
  planner: Planner;
  handlerRegistry: StepHandlerRegistry;
}

export interface StartPlanOptions
  extends Omit<StartRunOptions, 'variant'>, Pick<PlanningContext, 'hints' | 'constraints'> {
  /** Runs this plan, and does not ask the planner. */
  plan?: Plan;
}

/**
 * Plans runs and starts them. A run keeps its plan, so after a restart it goes on with the same
 * steps, whatever has become of the recipes. Make this before resuming, and after the handlers.
 */
export class PlanRunner {
  private offered = new Set<string>();
  /** By a run's copy of its plan. */
  private readonly steps = new WeakMap<StoredPlan, Map<string, WorkflowStep>>();

  /** An engine takes one. It registers the workflow `millrace.plans`, which holds the handlers. */
  constructor(
    private readonly engine: PortableWorkflowEngine,
    private readonly config: PlanRunnerConfig,
  ) {
    this.offerHandlers();
  }

  /** Gives the id of the run, whose `metadata.plan` says which recipe was chosen and why. */
  async start({ hints, constraints, plan: given, ...options }: StartPlanOptions): Promise<string> {
    const { engine, config } = this;
    const { kind, input = {}, parentRunId, metadata, variables } = options;
    const context = { hints, constraints, parentRunId, metadata };
    const plan = given ?? (await config.planner.plan(kind, input, context));
    const flow = this.flowOf(plan, kind);
    if (plan.steps.some(({ handlerRef }) => !this.offered.has(handlerRef))) {
      engine.unregisterWorkflow(HANDLERS);
      this.offerHandlers();
    }

    const { id, recipeId, variant, reasoning } = plan;
    const stored: StoredPlan = { version: PLAN_FORMAT, kind, plan };
    // A run takes what is registered at the moment of the call, so the kind is free again at once.
    engine.registerFlow(flow, { kind });
    const starting = engine.startRun({
      ...options,
      metadata: { ...metadata, plan: { id, recipeId, variant, reasoning } },
      variables: { ...variables, [PLAN_VARIABLE]: stored },
    });
    engine.unregisterWorkflow(kind);
    return starting;
  }

  /** The plan's workflow, with each function found by its handler's id: that outlives the plan. */
  private flowOf(plan: Plan, kind: string): Flow {
    if (plan.childWorkflows?.some((child) => child.kind === kind)) {
      const message = `The plan for "${kind}" has a child of that same kind. A child must be a registered workflow.`;
      throw new WorkflowEngineError('INVALID_PLAN', message);
    }
    const definition = workflowFromPlan(plan, this.config.handlerRegistry, { kind });
    const refs = new Map(plan.steps.map(({ key, handlerRef }) => [key, handlerRef]));
    try {
      checkDefinition(definition);
      const flow = compile(definition);
      const steps = flow.steps.map((step) => {
        const input = { workflow: HANDLERS, step: refs.get(step.id) ?? CHILD_STARTER };
        return isFunctionStep(step) ? { ...step, input } : step;
      });
      return { ...flow, steps, metadata: workflowMark(HANDLERS) };
    } catch (error) {
      throw error instanceof InvalidFlowError ? invalidWorkflow(kind, error) : error;
    }
  }

  private offerHandlers(): void {
    const ids = this.config.handlerRegistry.list().map(({ id }) => id);
    this.offered = new Set([...ids, CHILD_STARTER]);
    const steps = [...this.offered].map((key): WorkflowStep => ({
      key,
      name: key,
      handler: (ctx) => this.inPlan(ctx, (step, its) => step.handler(its)),
      skipIf: (ctx) => this.inPlan(ctx, (step, its) => step.skipIf?.(its) ?? false),
    }));
    this.engine.registerWorkflow({ kind: HANDLERS, name: 'The handlers of plans', steps });
  }

  private inPlan<T>(ctx: WorkflowContext, call: (step: WorkflowStep, its: WorkflowContext) => T) {
    const { [PLAN_VARIABLE]: found, ...variables } = ctx.variables;
    const stored = found as StoredPlan | undefined;
    const key = parseStepId(ctx.stepId)?.attempt.step ?? '';
    const step = stored?.version === PLAN_FORMAT && this.stepsOf(stored).get(key);
    if (step) return call(step, { ...ctx, kind: stored.kind, currentStep: key, variables });
    const message = stored
      ? 'This run was planned by a newer Millrace. Update to go on.'
      : `"${HANDLERS}" only holds handlers. Start a run with PlanRunner's start.`;
    throw new WorkflowEngineError('INVALID_PLAN', message);
  }

  private stepsOf(stored: StoredPlan): Map<string, WorkflowStep> {
    let byKey = this.steps.get(stored);
    if (!byKey) {
      const { steps } = workflowFromPlan(stored.plan, this.config.handlerRegistry);
      byKey = new Map(steps.flatMap((step) => (isComponentStep(step) ? [] : [[step.key, step]])));
      this.steps.set(stored, byKey);
    }
    return byKey;
  }
}
