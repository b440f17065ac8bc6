import { secretsNeeded } from '../../flow/secret-needs.ts';
import type { Workspace } from '../../workspace/workspace.ts';

/** The flows of a workspace that are not in the trash. */
export const flowsOf = (workspace: Workspace) =>
  workspace.outline.flows.flatMap(({ key, label, trashed }) => {
    const flow = trashed ? undefined : workspace.flow(key);
    return flow ? [{ flow, label }] : [];
  });

/** Each use of a secret, with the flow that it is written in. */
export const secretUses = (workspace: Workspace) =>
  flowsOf(workspace).flatMap(({ flow, label }) =>
    secretsNeeded(flow.snapshot.flow, flow.catalogue).map((need) => ({ ...need, flow, label })),
  );
