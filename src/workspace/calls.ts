import { fieldOf } from '../engine/fields.ts';
import type { Flow, Step } from '../flow/definition.ts';
import { operationsOf } from '../flow/graph.ts';
import { isObject, own, type Json } from '../flow/json.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import { calledBy, linkFlows, missingFlows, readSubFlow, type Callers } from '../flow/sub-flows.ts';
import type { FlowDocument } from './flow-document.ts';
import { freeName } from './keys.ts';
import type { Outline, Workspace } from './workspace.ts';

/* How the flows of a workspace call each other by name. */

export type Callee =
  { is: 'found' | 'trashed'; key: string } | { is: 'ambiguous' | 'missing'; key?: undefined };

export function calleeNamed({ outline }: Workspace, name: string): Callee {
  const named = outline.flows.filter(({ label }) => label === name);
  const [first, second] = named.filter(({ trashed }) => !trashed);
  if (first) return second ? { is: 'ambiguous' } : { is: 'found', key: first.key };
  const last = named.at(-1);
  return last ? { is: 'trashed', key: last.key } : { is: 'missing' };
}

/** The names of the flows that are not in the trash, each once. */
export function flowNames({ outline }: Workspace): string[] {
  return [...new Set(outline.flows.flatMap(({ label, trashed }) => (trashed ? [] : label)))];
}

export const freeFlowName = (workspace: Workspace, name: string, taken: string[] = []) =>
  freeName(name, new Set([...flowNames(workspace), ...taken]), ' ');

export interface LinkedFlow {
  /** It holds every flow of the workspace that it calls, at any depth. */
  flow: Flow;
  /** The key of each of those flows, by name. */
  flowKeys: Record<string, string>;
}

function link(document: FlowDocument, read: (each: FlowDocument) => Flow): LinkedFlow {
  const { workspace, catalogue } = document;
  const keys = new Map<string, string>();
  const flow = linkFlows(read(document), catalogue, (name) => {
    const callee = calleeNamed(workspace, name);
    const found = callee.is === 'found' ? workspace.flow(callee.key) : undefined;
    if (found) keys.set(name, found.key);
    return found && read(found);
  });
  return { flow, flowKeys: Object.fromEntries(keys) };
}

const links = new WeakMap<
  FlowDocument,
  { linked: LinkedFlow; outline: Outline; parts: [FlowDocument, Flow][] }
>();

/** A flow as a run needs it. The very same object until it, or a flow that it calls, changes. */
export function linkedFlow(document: FlowDocument): LinkedFlow {
  const { outline } = document.workspace;
  const known = links.get(document);
  if (known?.outline === outline && known.parts.every(([each, was]) => each.snapshot.flow === was))
    return known.linked;

  const parts: [FlowDocument, Flow][] = [];
  const linked = link(document, (each) => {
    parts.push([each, each.snapshot.flow]);
    return each.snapshot.flow;
  });
  links.set(document, { linked, outline, parts });
  return linked;
}

/** A flow as a file that needs no other, with the places of all its cards. */
export const exportedFlow = (document: FlowDocument): Flow =>
  link(document, (each) => each.export()).flow;

/** A flow that is written out inside another. Undefined if it is not even shaped like one. */
export function innerFlow(value: Json | undefined, outer: Flow | undefined): Flow | undefined {
  try {
    return isObject(value) ? readSubFlow(value, outer) : undefined;
  } catch (error) {
    if (error instanceof InvalidFlowError) return undefined;
    throw error;
  }
}

/** The names that some steps call, directly or through the flows that `holder` holds. */
export function namesReached(steps: Step[], holder: Flow, callers: Callers): Set<string> {
  const names = new Set(missingFlows({ millrace: holder.millrace, steps }, callers));
  for (const name of names) {
    const held = innerFlow(own(holder.flows ?? {}, name), holder);
    for (const next of held ? missingFlows(held, callers) : []) names.add(next);
  }
  return names;
}

export interface Call {
  /** The calling flow's key and name. */
  flow: string;
  name: string;
  card: string;
  stepId: string;
  /** Whether it runs the flow for each item, or pass after pass. */
  looped: boolean;
}

const calls = new WeakMap<Flow, { callee: Json | undefined; call: Call }[]>();

function callsIn({ key, snapshot: { flow, steps }, catalogue }: FlowDocument) {
  const found =
    calls.get(flow) ??
    [...steps].flatMap(([card, step]) =>
      operationsOf(step).flatMap(({ operation }) => {
        const type = catalogue.get(operation.component);
        const callee = calledBy(operation, catalogue)?.value;
        if (!type?.calls || typeof callee !== 'string' || own(flow.flows ?? {}, callee)) return [];
        const looped = fieldOf(type, type.calls.field)?.looped ?? false;
        const call = { flow: key, name: flow.name ?? '', card, stepId: step.id, looped };
        return [{ callee, call }];
      }),
    );
  calls.set(flow, found);
  return found;
}

/** The steps of other flows that call this one. */
export function callsTo({ key, snapshot, workspace }: FlowDocument): Call[] {
  const { name = '' } = snapshot.flow;
  if (calleeNamed(workspace, name).key !== key) return [];
  return workspace.outline.flows.flatMap((entry) => {
    const caller = entry.trashed || entry.key === key ? undefined : workspace.flow(entry.key);
    return (caller ? callsIn(caller) : []).flatMap(({ callee, call }) =>
      callee === name ? call : [],
    );
  });
}
