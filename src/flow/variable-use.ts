import type { Flow } from './definition.ts';
import { operationsOf } from './graph.ts';
import { usesWhole } from './inputs.ts';
import { calledBy, innerFlowsOf, isFlowName, type Callers } from './sub-flows.ts';

/**
 * Whether a flow may use variables that `variablesOf` cannot name: it or a sub-flow takes them as a
 * whole, or it calls a flow that only the run will know.
 */
export function takesAnyVariable(flow: Flow, callers: Callers): boolean {
  const callsUnknown = flow.steps.flatMap(operationsOf).some(({ operation }) => {
    const call = calledBy(operation, callers);
    return call !== undefined && !call.isLiteral && !isFlowName(call.value);
  });
  return (
    callsUnknown ||
    usesWhole(flow, 'variables') ||
    innerFlowsOf(flow, callers).some((inner) => takesAnyVariable(inner, callers))
  );
}
