import { FLOW_FORMAT, type Flow, type Step } from '../../flow/definition.ts';
import { messageOf } from '../../flow/errors.ts';
import { toJson, withoutUndefined, type JsonObject } from '../../flow/json.ts';
import { InvalidFlowError } from '../../flow/problems.ts';
import { readShape } from '../../flow/shape.ts';
import { isStandard } from '../schema.ts';
import type { ComponentStep, MixedWorkflowDefinition, WorkflowStep } from '../types.ts';
import { isComponentStep } from './check-definition.ts';
import { CHECKED_FUNCTION, FUNCTION, workflowMark, type FunctionCall } from './format.ts';

/** 0 and Infinity both stand for no limit. */
export const limitOf = (value: number | undefined) =>
  value === undefined || value <= 0 || value === Infinity ? undefined : value;

/**
 * The flow that a definition runs as. With `file`, the definition is that flow file's, and its
 * steps have only the wires that they name. Throws an `InvalidFlowError` if it has not the shape.
 */
export function compile(definition: MixedWorkflowDefinition, file?: Flow): Flow {
  const steps = definition.steps.map((step, at) => {
    const previous = file ? undefined : definition.steps[at - 1];
    const compiled = isComponentStep(step) ? fromComponent(step) : fromFunction(step, definition);
    const { mustExecute } = step as ComponentStep;
    return { ...compiled, mustExecute, after: step.after ?? (previous && [previous.key]) };
  });
  return readShape(asJson({ ...(file ?? headOf(definition)), steps }));
}

export function asJson(flow: unknown): JsonObject {
  try {
    return toJson(flow) as JsonObject;
  } catch (error) {
    const message = `It holds a value that cannot be stored as JSON: ${messageOf(error)}`;
    throw new InvalidFlowError([{ path: [], message }]);
  }
}

function headOf(definition: MixedWorkflowDefinition) {
  const { kind, name, description, inputSchema, concurrency, timeout } = definition;
  return {
    millrace: FLOW_FORMAT,
    name: name || kind,
    description,
    inputSchema: inputSchema && !isStandard(inputSchema) ? inputSchema : undefined,
    concurrency,
    timeout: limitOf(timeout),
    metadata: workflowMark(kind),
  };
}

function fromComponent({ key, name, onError, metadata, ...rest }: ComponentStep) {
  return {
    id: key,
    ...rest,
    onError: typeof onError === 'string' ? { action: onError } : onError,
    metadata: name === undefined ? metadata : { ...metadata, name },
  };
}

function fromFunction(step: WorkflowStep, { kind, defaultOnError }: MixedWorkflowDefinition) {
  const { key, name, onError = defaultOnError, defaultValue, idempotent } = step;
  const { maxRetries = 3, retryDelay = 1000, retryBackoff = 2, retryJitter } = step;
  const calling = (more: Partial<FunctionCall>) => ({
    component: FUNCTION,
    input: { workflow: kind, step: key, ...more },
  });
  const retry = {
    maxRetries: Math.min(Math.floor(maxRetries), Number.MAX_SAFE_INTEGER),
    delay: retryDelay,
    backoff: Math.max(1, retryBackoff),
    jitter: retryJitter,
  };

  function recovery() {
    if (step.fallback) return { action: 'fallback', ...calling({ call: 'fallback' }) };
    if (defaultValue !== undefined) return { action: 'useDefault', defaultValue };
    return onError === 'skip' ? { action: 'skip' } : undefined;
  }

  return {
    id: key,
    ...calling({ every: step.status && step.statusInterval }),
    ...(step.status && { component: CHECKED_FUNCTION }),
    retry: onError === 'retry' ? retry : undefined,
    timeout: limitOf(step.timeout),
    idempotent,
    onError: recovery(),
    compensate: step.compensate && calling({ call: 'compensate', result: { $step: key } }),
    metadata: { name },
  };
}

/** A flow file's steps as a definition has them. */
export function asComponentStep({ id, ...rest }: Step): ComponentStep {
  return withoutUndefined({ key: id, ...structuredClone(rest) });
}

/** A flow that calls a workflow gets its results by key. */
export function withResultsAsOutput(flow: Flow): Flow {
  return { ...flow, output: Object.fromEntries(flow.steps.map(({ id }) => [id, { $step: id }])) };
}
