import { create } from 'zustand';
import { Session } from '../../browser/session.ts';
import { messageOf } from '../../flow/errors.ts';
import { parseInvite } from '../../sync/invite.ts';
import { database, workspaces } from '../device.ts';
import { usePerson } from '../people/person.ts';
import { notify } from './notices.ts';

interface Place {
  session?: Session;
  /** The flow that the address names. */
  flowKey?: string;
  /** The page that it names instead. */
  page?: string;
  /** Why the app cannot open at all. */
  obstacle?: string;
}

/** Where this tab is. It follows the address: `#/<workspace>/<flow>`, `#/<workspace>/~<page>`, or an invite. */
export const usePlace = create<Place>(() => ({}));

/** Without a flow, the address means the one that was open last. With '', the first. */
export const addressOf = (workspace: string, flow?: string) =>
  `#/${workspace}${flow === undefined ? '' : `/${flow}`}`;

const PAGE_MARK = '~';

export const addressOfPage = (workspace: string, page: string) =>
  addressOf(workspace, PAGE_MARK + page);

export const goToPage = (workspace: string, page: string) => goTo(workspace, PAGE_MARK + page);

/** Puts the flow that is shown by default into the address, so that it stays the one shown. */
export function settleOn(workspace: string, flow: string): void {
  if (![addressOf(workspace), addressOf(workspace, '')].includes(location.hash)) return;
  history.replaceState(null, '', addressOf(workspace, flow));
  follow();
}

export function goTo(workspace: string, flow?: string): void {
  history.pushState(null, '', addressOf(workspace, flow));
  follow();
}

let arrival = Promise.resolve();

function follow(): void {
  arrival = arrival.then(arrive).catch((error: unknown) => {
    usePlace.setState({ obstacle: messageOf(error) });
  });
}

export function followAddress(): void {
  addEventListener('hashchange', follow);
  follow();
}

/** Resolves once a workspace is open, or is known not to open. */
export async function currentSession(): Promise<Session | undefined> {
  await arrival;
  return usePlace.getState().session;
}

async function arrive(): Promise<void> {
  const asked = location.hash;
  const { id, flowKey: named } = await destination(asked);
  const page = named?.startsWith(PAGE_MARK) ? named.slice(1) : undefined;
  const flowKey = page === undefined ? named : undefined;
  // This also takes an invite's secret out of the address bar and the history.
  if (location.hash === asked) history.replaceState(null, '', addressOf(id, named));

  const previous = usePlace.getState().session;
  // Before any write, or a quick press of Run would start the flow that was open before.
  if (previous?.id === id) usePlace.setState({ flowKey, page });

  // Only a convenience: a full disk must not keep the workspace shut.
  await workspaces
    .update(id, () => ({ openedAt: Date.now(), ...(page === undefined && { flow: flowKey }) }))
    .catch(() => undefined);

  if (previous?.id === id) return;
  const session = new Session(id, database, usePerson.getState());
  await session.open();
  usePlace.setState({ session, flowKey, page, obstacle: undefined });
  void previous?.close();
}

async function destination(fragment: string): Promise<{ id: string; flowKey?: string }> {
  const invite = inviteIn(fragment);
  if (invite) return { id: (await workspaces.join(invite.secret)).id, flowKey: invite.flow };

  const [, id, flowKey] = fragment.split('/');
  const known = await workspaces.all();
  const named = known.find((record) => record.id === id);
  if (named) return { id: named.id, flowKey: flowKey ?? named.flow };
  if (id && id !== 'join') {
    notify(
      'That address names a workspace in another browser. To join it, ask for the link from its Share button.',
    );
  }
  if (known[0]) return { id: known[0].id, flowKey: known[0].flow };
  return { id: await (await import('../workspace/first-workspace.ts')).createFirstWorkspace() };
}

function inviteIn(fragment: string) {
  try {
    return parseInvite(fragment);
  } catch (error) {
    notify(messageOf(error), { tone: 'error' });
    return undefined;
  }
}
