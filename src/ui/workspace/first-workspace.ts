import example from '../../../examples/overdue-invoices.yaml?flow';
import { catalogue } from '../../steps/catalogue.ts';
import { Workspace } from '../../workspace/workspace.ts';
import { workspaces } from '../device.ts';

export function createFirstWorkspace(): Promise<string> {
  const workspace = Workspace.create('My workspace', catalogue);
  workspace.addFlow(example);
  return workspaces.create(workspace, { onlyIfFirst: true });
}
