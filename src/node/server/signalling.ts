import { WebSocketServer, type WebSocket } from 'ws';
import { z } from 'zod';

const MAX_MESSAGE_BYTES = 64 * 1024;
const MAX_TOPICS = 100;
const MAX_BACKLOG_BYTES = 1024 * 1024;
const HEARTBEAT = 30_000;

const topic = z.string().max(200);
const messageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.enum(['subscribe', 'unsubscribe']), topics: z.array(topic) }),
  z.object({ type: z.literal('publish'), topic, data: z.string() }),
  z.object({ type: z.literal('ping') }),
]);

function parse(text: string) {
  try {
    return messageSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/**
 * Introduces peers to each other, in y-webrtc's protocol. It passes encrypted messages between the
 * subscribers of a topic, and never sees or keeps a document.
 */
export function createSignalling(): WebSocketServer {
  const server = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const rooms = new Map<string, Set<WebSocket>>();

  server.on('connection', (socket) => {
    const joined = new Set<string>();
    const join = (name: string) => {
      if (joined.size >= MAX_TOPICS) return;
      joined.add(name);
      rooms.set(name, (rooms.get(name) ?? new Set<WebSocket>()).add(socket));
    };
    const leave = (name: string) => {
      joined.delete(name);
      rooms.get(name)?.delete(socket);
      if (rooms.get(name)?.size === 0) rooms.delete(name);
    };

    let answered = true;
    const heartbeat = setInterval(() => {
      if (answered) socket.ping();
      else socket.terminate();
      answered = false;
    }, HEARTBEAT);

    socket.on('pong', () => (answered = true));
    socket.on('error', () => socket.terminate());
    socket.on('close', () => {
      clearInterval(heartbeat);
      joined.forEach(leave);
    });
    socket.on('message', (data: Buffer) => {
      const message = parse(data.toString());
      if (!message) socket.close(1007, 'Not a signalling message');
      else if (message.type === 'ping') send(socket, { type: 'pong' });
      else if (message.type !== 'publish')
        message.topics.forEach(message.type === 'subscribe' ? join : leave);
      else
        for (const peer of rooms.get(message.topic) ?? []) if (peer !== socket) send(peer, message);
    });
  });
  return server;
}

function send(socket: WebSocket, message: object): void {
  if (socket.bufferedAmount > MAX_BACKLOG_BYTES) socket.terminate();
  else socket.send(JSON.stringify(message));
}
