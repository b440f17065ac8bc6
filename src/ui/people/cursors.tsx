import { useViewport, ViewportPortal } from '@xyflow/react';
import { MousePointer2 } from 'lucide-react';
import type { Peer } from '../../sync/presence.ts';
import { useFlow } from '../shell/context.ts';
import { usePeers } from './peers.ts';

export function Cursors() {
  const { key } = useFlow();
  const peers = usePeers((all) => all);
  return (
    <ViewportPortal>
      {peers.map((peer) => peer.flow === key && <Cursor key={peer.client} {...peer} />)}
    </ViewportPortal>
  );
}

function Cursor({ user, pointer }: Peer) {
  const { zoom } = useViewport();
  if (!pointer) return null;
  const style = {
    color: user.color,
    translate: `${pointer[0]}px ${pointer[1]}px`,
    scale: 1 / zoom,
  };
  return (
    <div className="cursor" style={style} role="img" aria-label={`${user.name}'s cursor`}>
      <MousePointer2 />
      <span className="name-tag" style={{ background: user.color }}>
        {user.name}
      </span>
    </div>
  );
}
