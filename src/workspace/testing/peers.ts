import * as Y from 'yjs';
import { catalogue } from '../../steps/catalogue.ts';
import { Workspace } from '../workspace.ts';

export const code = (id, input = {}, more = {}) => ({
  id,
  component: '/code',
  input: { source: 'export default (data) => data', ...input },
  ...more,
});

/** One person's copy of a workspace, opened on one flow. */
function peerOf(workspace, flowKey) {
  const flow = workspace.flow(flowKey);
  const key = (id) => flow.snapshot.names.keyOf(id);
  return {
    workspace,
    flow,
    key,
    step: (id) => flow.snapshot.steps.get(key(id)),
    ids: () => flow.snapshot.flow.steps.map(({ id }) => id),
    setInput: (id, fields) =>
      flow.updateStep(key(id), (step) => ({ ...step, input: { ...step.input, ...fields } })),
  };
}

export function copyOf({ workspace, flow }, clientID?) {
  const copy = new Workspace(catalogue);
  if (clientID !== undefined) copy.doc.clientID = clientID;
  Y.applyUpdate(copy.doc, Y.encodeStateAsUpdate(workspace.doc), 'peer');
  return peerOf(copy, flow.key);
}

export function alone(steps, more = {}) {
  const workspace = Workspace.create('Team', catalogue);
  return peerOf(workspace, workspace.addFlow({ millrace: 1, name: 'Flow', steps, ...more }));
}

export function pair(steps, more = {}) {
  const ann = alone(steps, more);
  return [ann, copyOf(ann)];
}

export function send(from, to) {
  Y.applyUpdate(to.workspace.doc, Y.encodeStateAsUpdate(from.workspace.doc), 'peer');
}

export function merge(...peers) {
  for (const from of peers) for (const to of peers) send(from, to);
}
