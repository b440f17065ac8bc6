import { FLOW_FORMAT, isLazy, type Flow, type Operation } from './definition.ts';
import { operationsOf } from './graph.ts';
import { isObject, own, type Json, type JsonObject, type Path } from './json.ts';
import { readShape } from './shape.ts';

const STEPFLOW_SCHEMA = 'https://stepflow.org/schemas/v1/flow.json';

/** How a kind of step takes a flow. */
export interface Calls {
  /** The field of its input that holds the flow, its name or its blob's id. */
  field: string;
  /** The flow is read as a file of its own would be, whatever the flow around it is. */
  standalone?: boolean;
}

export type Callers = ReadonlyMap<string, { calls?: Calls }>;

/**
 * Reads a flow that stands inside another. It is in that one's format unless it says otherwise,
 * since a loop's body that lacked `millrace: 1` would silently leave steps out.
 */
export function readSubFlow(value: JsonObject, outer: Flow | undefined): Flow {
  const inherits = outer && !isLazy(outer) && !('schema' in value);
  return readShape(inherits ? { millrace: FLOW_FORMAT, ...value } : value);
}

/** What an operation gives as its flow, as far as that is written out. */
export function calledBy(operation: Operation, callers: Callers) {
  const calls = callers.get(operation.component)?.calls;
  if (!calls || !isObject(operation.input)) return undefined;
  const given = own(operation.input, calls.field);
  const isLiteral = isObject(given) && '$literal' in given;
  const path: Path = ['input', calls.field];
  return { calls, path, isLiteral, value: isLiteral ? given.$literal : given };
}

function subFlowOrNothing(value: Json | undefined, outer: Flow | undefined): Flow[] {
  try {
    return isObject(value) ? [readSubFlow(value, outer)] : [];
  } catch {
    // `checkFlow` says what is wrong with it.
    return [];
  }
}

/** The flows that are written out in this one, without those inside them. */
export function innerFlowsOf(flow: Flow, callers: Callers): Flow[] {
  const inline = flow.steps.flatMap(operationsOf).flatMap(({ operation }) => {
    const { isLiteral, value, calls } = calledBy(operation, callers) ?? {};
    return isLiteral ? subFlowOrNothing(value, calls?.standalone ? undefined : flow) : [];
  });
  const named = Object.values(flow.flows ?? {}).flatMap((each) => subFlowOrNothing(each, flow));
  return [...inline, ...named];
}

export const isFlowName = (value: unknown): value is string =>
  typeof value === 'string' && !/^([0-9a-f]{64})?$/.test(value);

/** The names that a flow calls, at any depth, and that its `flows` do not hold. */
export function missingFlows(flow: Flow, callers: Callers): string[] {
  const direct = flow.steps
    .flatMap(operationsOf)
    .map(({ operation }) => calledBy(operation, callers)?.value)
    .filter(isFlowName);
  const inner = innerFlowsOf(flow, callers).flatMap((each) => missingFlows(each, callers));
  return [...new Set([...direct, ...inner])].filter((name) => !own(flow.flows ?? {}, name));
}

/**
 * Copies into `flows` every flow that is called by name, and those that they call in turn, so that
 * a run or an export needs nothing outside itself. A name that `find` does not know is left for
 * `checkFlow` to report.
 */
export function linkFlows(
  flow: Flow,
  callers: Callers,
  find: (name: string) => Flow | undefined,
): Flow {
  const linked = new Map<string, Json>();
  const wanted = new Set(missingFlows(flow, callers));
  for (const name of wanted) {
    const found = own(flow.flows ?? {}, name) ? undefined : find(name);
    if (!found) continue;
    linked.set(name, isLazy(found) ? { schema: STEPFLOW_SCHEMA, ...found } : found);
    for (const next of missingFlows(found, callers)) wanted.add(next);
  }
  if (linked.size === 0) return flow;
  return { ...flow, flows: { ...flow.flows, ...Object.fromEntries(linked) } };
}
