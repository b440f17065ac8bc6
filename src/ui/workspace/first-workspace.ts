import example from '../../../examples/overdue-invoices.yaml?raw';
import { readFlowFile } from '../../flow/file.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { Workspace } from '../../workspace/workspace.ts';
import { workspaces } from '../device.ts';

export function createFirstWorkspace(): Promise<string> {
  const workspace = Workspace.create('My workspace', catalogue);
  workspace.addFlow(readFlowFile(new TextEncoder().encode(example), catalogue).flow);
  return workspaces.create(workspace, { onlyIfFirst: true });
}
