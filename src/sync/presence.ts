import { Awareness } from 'y-protocols/awareness';
import type * as Y from 'yjs';
import { z } from 'zod';
import { pointSchema } from '../flow/positions.ts';

export const MAX_NAME_LENGTH = 40;

// Colours reach style attributes, so a peer may send nothing but a colour.
const colour = z.string().regex(/^#[0-9a-f]{6}([0-9a-f]{2})?$/);

/** `user` and `cursor` are named and read by y-codemirror. */
const stateSchema = z.object({
  user: z.object({ device: z.string(), name: z.string().max(MAX_NAME_LENGTH), color: colour }),
  cursor: z.unknown().optional(),
  flow: z.string().optional(),
  pointer: pointSchema.optional(),
  selection: z.array(z.string()).optional(),
  /** Cards in mid-drag. Only the drop is written to the document. */
  drags: z.record(z.string(), pointSchema).optional(),
});

export type Whereabouts = z.infer<typeof stateSchema>;
export type Person = Whereabouts['user'];
export type Peer = Whereabouts & { client: number };

/** Who is in a workspace and what they point at. None of it is stored. */
export class Presence {
  readonly awareness: Awareness;
  /** Other people. This person's other tabs are not among them. */
  peers: Peer[] = [];
  private readonly listeners = new Set<() => void>();

  constructor(
    doc: Y.Doc,
    private own: Whereabouts,
  ) {
    this.awareness = new Awareness(doc);
    this.awareness.setLocalState(own);
    // The first listener, so that no other ever sees an unchecked state.
    this.awareness.on(
      'change',
      (_: unknown, origin: unknown) => origin !== 'local' && this.refresh(),
    );
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  set(change: Partial<Whereabouts>): void {
    this.own = { ...this.own, ...this.awareness.getLocalState(), ...change };
    this.awareness.setLocalState(this.own);
  }

  private refresh(): void {
    const { states, clientID } = this.awareness;
    this.peers = [];
    for (const [client, raw] of states) {
      if (client === clientID) continue;
      const state = stateSchema.safeParse(raw).data;
      if (state) states.set(client, state);
      else states.delete(client);
      if (state && state.user.device !== this.own.user.device)
        this.peers.push({ ...state, client });
    }
    for (const listener of this.listeners) listener();
  }
}
