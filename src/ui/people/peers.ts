import { useSyncExternalStore } from 'react';
import type { Peer } from '../../sync/presence.ts';
import { useSession } from '../shell/context.ts';

/** Renders again only when what `select` returns is another object. Pointers move all the time. */
export function usePeers<T>(select: (peers: Peer[]) => T): T {
  const { presence } = useSession();
  return useSyncExternalStore(presence.subscribe, () => select(presence.peers));
}
