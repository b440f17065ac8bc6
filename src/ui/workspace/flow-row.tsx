import { Copy, Ellipsis, Trash2, Undo2, Workflow } from 'lucide-react';
import { callsTo, freeFlowName } from '../../workspace/calls.ts';
import type { FlowEntry } from '../../workspace/workspace.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { Menu } from '../controls/menu.tsx';
import { useFlowStatus } from '../runs/activity.ts';
import { StatusIcon } from '../runs/status.tsx';
import { useSession } from '../shell/context.ts';
import { addressOf, goTo } from '../shell/navigation.ts';
import { notify } from '../shell/notices.ts';
import { openNewFlow } from './flows.ts';

export function FlowRow({
  entry: { key, label, trashed },
  isOpen,
}: {
  entry: FlowEntry;
  isOpen: boolean;
}) {
  const session = useSession();
  const { workspace } = session;
  const status = useFlowStatus(key);

  function duplicate() {
    const flow = workspace.flow(key)?.export();
    if (flow) openNewFlow(session, { ...flow, name: freeFlowName(workspace, `${label} copy`) });
  }

  function trash() {
    if (status) {
      notify(`"${label}" has a run that has not ended. Cancel that first.`);
      return;
    }
    const document = workspace.flow(key);
    const [call] = document ? callsTo(document) : [];
    const loss = call ? ` "${call.name}" calls it, and cannot run without it.` : '';
    workspace.trash(key, Date.now());
    if (isOpen) goTo(session.id, '');
    notify(`"${label}" is in the trash.${loss}`, {
      action: { label: 'Restore', perform: () => workspace.restore(key) },
    });
  }

  const actions = [
    { label: 'Duplicate', icon: Copy, onSelect: duplicate },
    { label: 'Move to trash', icon: Trash2, onSelect: trash },
  ];
  return (
    <li className="flow-row" data-open={isOpen}>
      <a href={addressOf(session.id, key)} aria-current={isOpen && 'page'}>
        {status ? <StatusIcon status={status} /> : <Workflow />}
        <span className="truncate">{label}</span>
      </a>
      {trashed ? (
        <IconButton
          icon={Undo2}
          label="Restore flow"
          subject={label}
          onClick={() => workspace.restore(key)}
        />
      ) : (
        <Menu groups={[actions]} align="start">
          <IconButton icon={Ellipsis} label="Flow actions" />
        </Menu>
      )}
    </li>
  );
}
