import type { Flow } from '../flow/definition.ts';
import { operationsOf } from '../flow/graph.ts';
import { isObject, own, sameJson, toJson, type JsonObject } from '../flow/json.ts';
import { renameCalls } from '../flow/rename-calls.ts';
import { splitPositions } from '../flow/positions.ts';
import { calledBy, innerFlowsOf, missingFlows, type Callers } from '../flow/sub-flows.ts';
import { calleeNamed, freeFlowName, innerFlow } from './calls.ts';
import type { FlowDocument } from './flow-document.ts';
import { laidOut } from './layout.ts';
import { editsToRenameCalls } from './rename-calls.ts';
import type { Workspace } from './workspace.ts';

/* Turning a flow that is written out inside another into a flow of the workspace. */

function computesAName(flow: Flow, callers: Callers): boolean {
  const isComputed = flow.steps.flatMap(operationsOf).some(({ operation }) => {
    const called = calledBy(operation, callers);
    return called && !called.isLiteral && isObject(called.value);
  });
  return isComputed || innerFlowsOf(flow, callers).some((each) => computesAName(each, callers));
}

/** The held flows of these names, and all that they call in turn. */
function heldFrom(host: Flow, wanted: string[], callers: Callers): Map<string, Flow> {
  const found = new Map<string, Flow>();
  const names = new Set(wanted);
  for (const name of names) {
    const flow = innerFlow(own(host.flows ?? {}, name), host);
    if (!flow) continue;
    found.set(name, flow);
    for (const next of missingFlows(flow, callers)) names.add(next);
  }
  return found;
}

/** Whether the workspace has this very flow already, as when its own export is imported. */
function isPresent({ workspace }: FlowDocument, held: Map<string, Flow>, name: string): boolean {
  const essence = (flow: Flow) =>
    innerFlow(toJson({ ...splitPositions(flow).flow, name, schema: undefined }), undefined);
  const callee = calleeNamed(workspace, name);
  const twin = callee.is === 'found' ? workspace.flow(callee.key) : undefined;
  const flow = held.get(name);
  return !!twin && !!flow && sameJson(essence(twin.snapshot.flow), essence(flow));
}

/** Moves held flows to the workspace. Gives the name that each has there. */
function release(document: FlowDocument, wanted: string[]): (name: string) => string {
  const { workspace, catalogue, snapshot } = document;
  const host = snapshot.flow;
  const held = heldFrom(host, wanted, catalogue);
  // A name that is worked out during a run can only be one that the flow holds.
  const keepsCopies = computesAName(host, catalogue);
  const taken = Object.keys(host.flows ?? {});
  const names = new Map<string, string>();
  const fresh = [...held.keys()].filter(
    (name) =>
      keepsCopies ||
      ![...heldFrom(host, [name], catalogue).keys()].every((each) =>
        isPresent(document, held, each),
      ),
  );
  for (const name of fresh) {
    const others = taken.filter((each) => keepsCopies || each !== name);
    names.set(name, freeFlowName(workspace, name, [...others, ...names.values()]));
  }
  const rename = (name: string) => names.get(name) ?? name;
  for (const name of fresh) add(document, held.get(name) as Flow, rename(name), rename);
  if (keepsCopies) return rename;

  const kept = Object.entries(host.flows ?? {}).filter(([name]) => !held.has(name));
  const flows: JsonObject | undefined = kept.length > 0 ? Object.fromEntries(kept) : undefined;
  document.updateFields((fields) => ({ ...fields, flows }));
  editsToRenameCalls(document, rename)?.();
  return rename;
}

function add(host: FlowDocument, flow: Flow, name: string, rename: (name: string) => string) {
  const renamed = renameCalls(flow, host.catalogue, rename) as Flow;
  host.workspace.addFlow(laidOut({ ...renamed, name }, host.catalogue));
}

/**
 * Makes a flow of the workspace from one that `document` holds under a name, or from an inline one
 * that would be called `suggested`. The held flows that it calls go along. Returns its name.
 */
export function moveOut(document: FlowDocument, given: string | Flow, suggested = ''): string {
  return document.together(() => {
    if (typeof given === 'string') return release(document, [given])(given);
    const rename = release(document, missingFlows(given, document.catalogue));
    const held = Object.keys(document.snapshot.flow.flows ?? {});
    const name = freeFlowName(document.workspace, given.name ?? suggested, held);
    add(document, given, name, rename);
    return name;
  });
}

/** Adds a file's flow, and each flow that it holds as one of its own. Returns the first one's key. */
export function addUnpacked(workspace: Workspace, file: Flow): string {
  const key = workspace.addFlow(file);
  const document = workspace.flow(key);
  if (document) release(document, Object.keys(file.flows ?? {}));
  document?.history.clear();
  return key;
}
