import * as Y from 'yjs';
import example from '../../../examples/overdue-invoices.yaml?raw';
import { readFlowFile } from '../../flow/file.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { Workspace } from '../../workspace/workspace.ts';
import { workspaces } from '../device.ts';

const NAME = 'My workspace';

export async function createFirstWorkspace(): Promise<void> {
  const workspace = new Workspace(catalogue);
  workspace.initialise(NAME);
  workspace.addFlow(readFlowFile(new TextEncoder().encode(example), catalogue).flow);
  await workspaces.ensureFirst(NAME, Y.encodeStateAsUpdate(workspace.doc));
}
