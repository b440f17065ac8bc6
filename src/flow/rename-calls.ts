import type { Operation } from './definition.ts';
import { isObject, mapValues, own, withKey, type Json } from './json.ts';
import { calledBy, isFlowName, type Callers } from './sub-flows.ts';

export type Rename = (name: string) => string;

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
