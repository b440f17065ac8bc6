import { ChevronsUpDown, HardDrive, Plus, Users } from 'lucide-react';
import { useState } from 'react';
import type { WorkspaceRecord } from '../../browser/database.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { Workspace } from '../../workspace/workspace.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { Menu } from '../controls/menu.tsx';
import { NameBox } from '../controls/name-box.tsx';
import { workspaces } from '../device.ts';
import { useOutline, useSession } from '../shell/context.ts';
import { goTo } from '../shell/navigation.ts';

async function createWorkspace() {
  goTo(await workspaces.create(Workspace.create('Untitled workspace', catalogue)));
}

export function WorkspaceMenu() {
  const { id: open, workspace } = useSession();
  const { state, name } = useOutline();
  const [records, setRecords] = useState<WorkspaceRecord[]>([]);
  const choices = records.map(({ id, name, secret }) => ({
    label: name || 'Not received yet',
    icon: secret ? Users : HardDrive,
    current: id === open,
    onSelect: () => goTo(id),
  }));

  return (
    <div className="workspace-head">
      <img src="./icon.svg" alt="Millrace" width={20} height={20} />
      {state === 'ready' ? (
        <NameBox
          label="Workspace name"
          className="title-box"
          value={name}
          onCommit={(next) => workspace.rename(next)}
        />
      ) : (
        <strong className="spacer">Millrace</strong>
      )}
      <Menu
        groups={[choices, [{ label: 'New workspace', icon: Plus, onSelect: createWorkspace }]]}
        onOpen={() => void workspaces.all().then(setRecords)}
      >
        <IconButton icon={ChevronsUpDown} label="Switch workspace" />
      </Menu>
    </div>
  );
}
