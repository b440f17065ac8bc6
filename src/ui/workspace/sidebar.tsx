import { Plus } from 'lucide-react';
import { IconButton } from '../controls/icon-button.tsx';
import { useOutline, useSession } from '../shell/context.ts';
import { PageLinks } from '../shell/pages.tsx';
import { FlowRow } from './flow-row.tsx';
import { createFlow } from './flows.ts';
import { SidebarFooter } from './sidebar-footer.tsx';
import { WorkspaceMenu } from './workspace-menu.tsx';

export function Sidebar({ open }: { open: string | undefined }) {
  const session = useSession();
  const { state, flows } = useOutline();
  const trashed = flows.filter((entry) => entry.trashed);

  return (
    <div className="sidebar">
      <nav aria-label="Workspace">
        <WorkspaceMenu />
        <div className="sidebar-list">
          {state === 'ready' && (
            <>
              <div className="section-head">
                <h2>Flows</h2>
                <IconButton icon={Plus} label="New flow" onClick={() => createFlow(session)} />
              </div>
              <ul>
                {flows.map(
                  (entry) =>
                    !entry.trashed && (
                      <FlowRow key={entry.key} entry={entry} isOpen={entry.key === open} />
                    ),
                )}
              </ul>
              {trashed.length > 0 && (
                <details className="fold">
                  <summary>Trash ({trashed.length})</summary>
                  <ul>
                    {trashed.map((entry) => (
                      <FlowRow key={entry.key} entry={entry} isOpen={entry.key === open} />
                    ))}
                  </ul>
                </details>
              )}
            </>
          )}
        </div>
      </nav>
      <section aria-label="This device">
        <PageLinks />
        <SidebarFooter />
      </section>
    </div>
  );
}
