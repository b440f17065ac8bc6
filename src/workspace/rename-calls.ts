import type { Operation, Step } from '../flow/definition.ts';
import { isObject, mapValues, own, sameJson, withKey, type Json } from '../flow/json.ts';
import { calledBy, isFlowName, type Callers } from '../flow/sub-flows.ts';
import { calleeNamed } from './calls.ts';
import type { FlowDocument } from './flow-document.ts';

type Rename = (name: string) => string;

const OPERATIONS = ['status', 'onError', 'compensate'];

function inOperation(operation: Json, callers: Callers, rename: Rename): Json {
  const called = isObject(operation) ? calledBy(operation as Operation, callers) : undefined;
  if (!isObject(operation) || called?.value === undefined) return operation;
  const { value, isLiteral, calls } = called;
  const next = isFlowName(value) ? rename(value) : isLiteral && renameCalls(value, callers, rename);
  if (next === false) return operation;
  const input = withKey(operation.input, calls.field, isLiteral ? { $literal: next } : next);
  return { ...operation, input };
}

function inStep(step: Json, callers: Callers, rename: Rename): Json {
  const renamed = inOperation(step, callers, rename);
  if (!isObject(renamed)) return renamed;
  return mapValues(renamed, (part, key) =>
    OPERATIONS.includes(key) ? inOperation(part, callers, rename) : part,
  );
}

/** Renames the flows that a flow calls, at any depth. A name in its own `flows` means that one. */
export function renameCalls(flow: Json, callers: Callers, rename: Rename): Json {
  if (!isObject(flow)) return flow;
  const { steps, flows } = flow;
  const outside: Rename = (name) => (isObject(flows) && own(flows, name) ? name : rename(name));
  return {
    ...flow,
    ...(Array.isArray(steps) && { steps: steps.map((step) => inStep(step, callers, outside)) }),
    ...(isObject(flows) && {
      flows: mapValues(flows, (held) => renameCalls(held, callers, outside)),
    }),
  };
}

/** The edits that a renaming means for a flow of the workspace. Undefined if it means none. */
export function editsToRenameCalls(document: FlowDocument, rename: Rename) {
  const { flow, steps } = document.snapshot;
  const next = renameCalls(flow, document.catalogue, rename) as typeof flow;
  if (sameJson(next, flow)) return undefined;
  return () => {
    for (const [at, [key, step]] of [...steps].entries()) {
      if (!sameJson(next.steps[at], step)) document.updateStep(key, () => next.steps[at] as Step);
    }
    document.updateFields((fields) => ({ ...fields, flows: next.flows }));
  };
}

/** Also those in the trash, which may come back. */
function callersToMend({ workspace }: FlowDocument, from: string, to: string) {
  return workspace.outline.flows.flatMap(({ key }) => {
    const caller = workspace.flow(key);
    const edits = caller && editsToRenameCalls(caller, (name) => (name === from ? to : name));
    return edits ? [{ caller, edits }] : [];
  });
}

/** Why a flow cannot take a name: two of one name are harmless until either is called. */
export function objectionToName(document: FlowDocument, name: string): string | undefined {
  const { workspace, key, snapshot } = document;
  const isTaken = workspace.outline.flows.some(
    (entry) => entry.key !== key && !entry.trashed && entry.label === name,
  );
  const isCalled = (each = '') => callersToMend(document, each, `${each} 2`).length > 0;
  return isTaken && (isCalled(name) || isCalled(snapshot.flow.name))
    ? `Another flow is called "${name}", and a step could not tell them apart.`
    : undefined;
}

/** Renames a flow, and the calls that mean it. One undo in that flow takes all of it back. */
export function renameFlow(document: FlowDocument, name: string): void {
  const { name: old = '' } = document.snapshot.flow;
  const isMeant = calleeNamed(document.workspace, old).key === document.key;
  const callers = isMeant ? callersToMend(document, old, name) : [];
  document.together(() => {
    document.rename(name);
    for (const { caller, edits } of callers) document.editAlong(caller, edits);
  });
}
