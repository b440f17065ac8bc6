import type { Step } from '../flow/definition.ts';
import { sameJson } from '../flow/json.ts';
import { renameCalls, type Rename } from '../flow/rename-calls.ts';
import { calleeNamed } from './calls.ts';
import type { FlowDocument } from './flow-document.ts';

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
