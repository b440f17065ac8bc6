import type { ReactNode } from 'react';
import type { Session } from '../../browser/session.ts';
import { Link } from '../controls/link.tsx';
import { runClient } from '../device.ts';
import { useSession } from '../shell/context.ts';
import { goTo } from '../shell/navigation.ts';
import { notify } from '../shell/notices.ts';
import { select, useLayout } from '../shell/view.ts';
import { pickRunIn, useRuns } from './runs.ts';

/** Opens the run's flow. One whose flow is inline is shown under its nearest parent's. */
async function showRun({ id: workspaceId, workspace }: Session, id: string): Promise<void> {
  const find = async (run?: string) =>
    run === undefined ? undefined : (await runClient.journal.find(run))?.summary;
  let host = await find(id);
  if (!host) {
    notify('That run is no longer on this device.');
    return;
  }
  while (host && !workspace.flow(host.flow)) host = await find(host.parent);
  const open = useRuns.getState().flow;
  const flow = host?.flow ?? open;
  if (flow === undefined) return;
  select();
  pickRunIn(flow, id);
  useLayout.setState({ results: true });
  if (flow !== open) goTo(workspaceId, flow);
}

interface Props {
  id: string;
  className?: string;
  onFollow?: () => void;
  children: ReactNode;
}

export function RunLink({ id, className, onFollow, children }: Props) {
  const session = useSession();
  return (
    <Link
      className={className}
      onFollow={() => {
        onFollow?.();
        void showRun(session, id);
      }}
    >
      {children}
    </Link>
  );
}
