import { removeAwarenessStates, type Awareness } from 'y-protocols/awareness';
import { WebrtcProvider, type WebrtcConn } from 'y-webrtc';
import { Reassembler, toFrames } from './frames.ts';
import { roomOf } from './invite.ts';

export interface LinkStatus {
  /** Whether the signalling server answers. Peers that have met stay connected without it. */
  signalling: boolean;
  peers: number;
}

export interface LinkOptions {
  secret: string;
  signallingUrl: string;
  awareness: Awareness;
  onStatus: (status: LinkStatus) => void;
}

/** As much of simple-peer as is used here. */
interface SimplePeer {
  initiator: boolean;
  write(frame: Uint8Array): void;
  signal(data: unknown): void;
  destroy(): void;
  on(event: 'connect' | 'close', listener: () => void): void;
  on(event: 'data', listener: (data: Uint8Array) => void): void;
  listeners(event: 'data'): ((message: Uint8Array) => void)[];
  removeAllListeners(event: 'data'): void;
}

/** A handshake that lost a message never ends by itself. Closing it starts another. */
const HANDSHAKE_LIMIT = 15_000;

/** Connects a document to everyone who has its secret. Resolves to a function that leaves. */
export async function linkPeers({ secret, signallingUrl, awareness, onStatus }: LinkOptions) {
  const provider = new WebrtcProvider(await roomOf(secret), awareness.doc, {
    // Both lists are always given: the defaults are public servers.
    signaling: [signallingUrl],
    peerOpts: { config: { iceServers: [] } },
    password: secret,
    awareness,
  });
  const servers = provider.signalingConns as SignallingServer[];
  const connections = () => [...(provider.room?.webrtcConns.values() ?? [])];
  const report = () =>
    onStatus({
      signalling: servers.some((server) => server.connected),
      peers: connections().filter(({ connected }) => connected).length,
    });

  const adopted = new WeakSet<WebrtcConn>();
  provider.on('peers', () => {
    for (const connection of connections()) {
      if (!adopted.has(connection)) adopt(connection, report);
      adopted.add(connection);
    }
    report();
  });
  for (const server of servers) {
    server.on('connect', report);
    server.on('disconnect', report);
  }

  await provider.key;
  // y-webrtc leaves for good on `beforeunload`, even if the user then stays. The caller decides.
  if (provider.room)
    globalThis.removeEventListener('beforeunload', provider.room._beforeUnloadHandler);

  return () => {
    removeAwarenessStates(awareness, [awareness.clientID], 'leaving');
    provider.disconnect();
    provider.destroy();
  };
}

interface SignallingServer {
  connected: boolean;
  on(event: 'connect' | 'disconnect', listener: () => void): void;
}

function adopt(connection: WebrtcConn, onChange: () => void): void {
  const peer = connection.peer as SimplePeer;

  // When both sides offer at once, as after a server restart, y-webrtc can end up on two channels
  // with nobody listening. So only the lower id offers. Closing announces us, which prompts it to.
  if (peer.initiator && connection.room.peerId > connection.remotePeerId) {
    peer.destroy();
    return;
  }

  const handshake = setTimeout(() => peer.destroy(), HANDSHAKE_LIMIT);
  for (const event of ['connect', 'close'] as const) {
    peer.on(event, () => {
      clearTimeout(handshake);
      onChange();
    });
  }

  // y-webrtc keeps sending and receiving whole messages. `write` queues frames with backpressure.
  connection.peer = {
    send: (message: Uint8Array) => {
      for (const frame of toFrames(message)) peer.write(frame);
    },
    signal: (data: unknown) => peer.signal(data),
    destroy: () => peer.destroy(),
  };
  const receivers = peer.listeners('data');
  const reassembler = new Reassembler();
  peer.removeAllListeners('data');
  peer.on('data', (frame) => {
    try {
      const message = reassembler.add(frame);
      if (message) for (const receive of receivers) receive(message);
    } catch {
      // A new connection starts with a full exchange, which makes up for whatever was lost.
      peer.destroy();
    }
  });
}
