import { createContext, use, useSyncExternalStore, type Context } from 'react';
import type { Session } from '../../browser/session.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import type { FlowSnapshot } from '../../workspace/flow-reader.ts';

export const SessionContext = createContext<Session | undefined>(undefined);
export const FlowContext = createContext<FlowDocument | undefined>(undefined);

function useProvided<T>(context: Context<T | undefined>): T {
  const value = use(context);
  if (!value) throw new Error('This part of the page needs an open flow.');
  return value;
}

export const useSession = () => useProvided(SessionContext);
export const useFlow = () => useProvided(FlowContext);

/** Renders again only when what `select` returns is another object. */
export function useSnapshot<T>(select: (snapshot: FlowSnapshot) => T): T {
  const flow = useFlow();
  return useSyncExternalStore(flow.subscribe, () => select(flow.snapshot));
}

/** As `useSnapshot`, for what also depends on other flows of the workspace. */
export function useLinked<T>(select: (flow: FlowDocument) => T): T {
  const flow = useFlow();
  return useSyncExternalStore(flow.workspace.subscribeToAll, () => select(flow));
}

export function useOutline() {
  const { workspace } = useSession();
  return useSyncExternalStore(workspace.subscribe, () => workspace.outline);
}

export function useSessionStatus() {
  const session = useSession();
  return useSyncExternalStore(session.subscribe, () => session.status);
}
