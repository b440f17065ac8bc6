import type { Flow, Operation } from '../../flow/definition.ts';
import { operationsOf } from '../../flow/graph.ts';
import { innerFlowsOf, type Callers } from '../../flow/sub-flows.ts';
import { WorkflowEngineError } from '../errors.ts';
import { CHECKED_FUNCTION, isFunctionStep, workflowKindOf, type FunctionCall } from './format.ts';
import { registered, type Snapshot } from './registry.ts';

type Part = 'handler' | 'status' | 'fallback' | 'compensate';

/** The registered step that a stored call names. Throws unless it has the function that is needed. */
export function findStep(snapshot: Snapshot, { workflow, step: key }: FunctionCall, part: Part) {
  const { definition, functions } = registered(snapshot, workflow);
  const step = functions.get(key);
  if (step?.[part]) return { step, hooks: definition.hooks };
  const lacking = step ? `"${part}" on its step "${key}"` : `function step "${key}"`;
  throw new WorkflowEngineError(
    'HANDLER_NOT_FOUND',
    `Workflow "${workflow}" has no ${lacking}, which the run was started with. Register a definition that has it, or cancel the run and use retryRun with useCurrentDefinition.`,
    { kind: workflow, stepKey: key },
  );
}

/** Throws unless this program has every function and step type that a stored flow uses. */
export function checkHandlers(flow: Flow, snapshot: Snapshot, catalogue: Callers): void {
  // Even without function steps, it may have hooks.
  const kind = workflowKindOf(flow);
  if (kind !== undefined) registered(snapshot, kind);
  for (const { operation } of flow.steps.flatMap(operationsOf)) {
    checkOperation(operation, snapshot, catalogue);
  }
  for (const inner of innerFlowsOf(flow, catalogue)) checkHandlers(inner, snapshot, catalogue);
}

function checkOperation(operation: Operation, snapshot: Snapshot, catalogue: Callers): void {
  const { component, input } = operation;
  if (!catalogue.has(component)) {
    const message = `The run needs the step type "${component}". Call registerStepType first.`;
    throw new WorkflowEngineError('HANDLER_NOT_FOUND', message, { component });
  }
  if (!isFunctionStep(operation)) return;
  const call = input as unknown as FunctionCall;
  findStep(snapshot, call, component === CHECKED_FUNCTION ? 'status' : (call.call ?? 'handler'));
}
