import type { Operation } from '../../flow/definition.ts';
import { HANDLER, isUnimplemented } from '../../flow/handler-steps.ts';
import { withKey, type Json } from '../../flow/json.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { WorkflowEngineError } from '../errors.ts';
import type { FlowSource, RegisterFlowOptions } from '../options.ts';
import type { ComponentStep } from '../types.ts';
import type { PortableWorkflowEngine } from '../workflow-engine.ts';
import { componentType, handlerType, type ComponentHandler, type StepHandler } from './handlers.ts';

export interface FlowServiceOptions<
  TContext = Record<string, unknown>,
> extends RegisterFlowOptions {
  /** By the id of a Handler step. Each that has no code of its own needs one. */
  handlers?: Record<string, StepHandler<TContext> | undefined>;
  /** By the name of a component. `'registered'` stands for one that the engine has already. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each has types of its own
  components?: Record<string, ComponentHandler<any, any> | 'registered'>;
}

/** Stored runs hold this name. A program that lacks it refuses them, and so runs no placeholder. */
const typeNameOf = (kind: string, step: string) =>
  `/handlers/${[kind, step].map((part) => encodeURIComponent(part.toWellFormed())).join('/')}`;

function refuse(faults: string[]): void {
  if (faults.length > 0) throw new WorkflowEngineError('INVALID_HANDLERS', faults.join('\n'));
}

function faultsIn([name, handler]: [string, unknown]): string[] {
  const { execute, status } = Object(handler) as Record<string, unknown>;
  if (typeof execute !== 'function')
    return [`The handler for "${name}" has no "execute" function.`];
  if (status === undefined || typeof status === 'function') return [];
  return [`The "status" of the handler for "${name}" must be a function.`];
}

function mismatches(steps: ComponentStep[], given: ReadonlyMap<string, unknown>): string[] {
  const keys = steps.map(({ key }) => key);
  return [
    ...[...given.keys()]
      .filter((key) => !keys.includes(key))
      .map((key) => `The flow has no Handler step "${key}".${didYouMean(key, keys)}`),
    ...steps
      .filter((step) => !given.has(step.key) && isUnimplemented(step as Operation))
      .map(({ key }) => `Step "${key}" is not implemented. Give it a handler.`),
  ];
}

/** Registers a flow with the program's functions in its steps, and gives its kind. */
export function registerBound(
  engine: PortableWorkflowEngine,
  source: FlowSource,
  { handlers = {}, components = {}, ...options }: FlowServiceOptions,
): string {
  const bound = new Map(
    Object.entries(handlers).flatMap(([key, handler]) => (handler ? [[key, handler]] : [])),
  );
  const added = Object.entries(components).flatMap(([name, handler]) =>
    handler === 'registered' ? [] : [[name, handler] as [string, ComponentHandler]],
  );
  refuse([...bound, ...added].flatMap(faultsIn));
  for (const [name, handler] of added) engine.registerStepType(componentType(name, handler));

  const kind = engine.registerFlow(source, options);
  try {
    const all = (engine.getWorkflow(kind)?.steps ?? []) as unknown as ComponentStep[];
    const steps = all.filter(({ component }) => component === HANDLER);
    refuse(mismatches(steps, bound));
    for (const step of steps) {
      const handler = bound.get(step.key);
      if (!handler) continue;
      const component = typeNameOf(kind, step.key);
      const input = withKey(step.input as Json, 'source', undefined);
      engine.registerStepType(handlerType(component, handler));
      engine.replaceStep(kind, step.key, { ...step, component, input });
    }
    return kind;
  } catch (error) {
    // Left as it is, the flow would run its placeholders and seem to succeed.
    engine.unregisterWorkflow(kind);
    throw error;
  }
}
