import type { Json } from '../flow/json.ts';
import { Abort, sleep } from './abort.ts';
import type { Message } from './journal-store.ts';
import type { Persistence } from './persistence.ts';
import type { Ports } from './ports.ts';

/** `body` is the new message's. Without one, anything may have come. */
type Listener = (body?: Json) => void;
type Word = Pick<Message, 'topic'> & Partial<Message>;

/** The store's messages, and word of new ones: at once from this engine, by polling from others. */
export class Mail {
  private readonly listeners = new Map<string, Set<Listener>>();
  private polling: Abort | undefined;

  constructor(
    private readonly ports: Ports,
    private readonly persistence: Persistence,
  ) {}

  async post(message: Omit<Message, 'at'>): Promise<void> {
    const { journal, clock } = this.ports;
    await this.persistence.insist(() => journal.post({ ...message, at: clock.now() }));
    this.nudge(message);
  }

  /** The listener is told that there may be something new, and reads it from the store. */
  listen(topic: string, listener: Listener): () => void {
    const listeners = this.listeners.get(topic) ?? new Set();
    this.listeners.set(topic, listeners.add(listener));
    if (!this.polling) void this.poll((this.polling = new Abort()));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.listeners.delete(topic);
      if (this.listeners.size > 0) return;
      this.polling?.abort();
      this.polling = undefined;
    };
  }

  private nudge({ topic, body }: Word): void {
    for (const listener of [...(this.listeners.get(topic) ?? [])]) listener(body);
  }

  private async poll(end: Abort): Promise<void> {
    const { journal, clock, sharing } = this.ports;
    let seen: number | undefined;
    while (sharing) {
      await sleep(clock, clock.now() + sharing.pollInterval, end);
      if (end.aborted) return;
      try {
        const last = await journal.lastMessage();
        // The first time, anything may have come since a listener last read.
        const news =
          seen === undefined
            ? [...this.listeners.keys()].map((topic) => ({ topic }))
            : await this.between(seen, last);
        seen = last;
        for (const word of news) this.nudge(word);
      } catch {
        // The next round asks again. Trouble with the store is reported by its writes.
      }
    }
  }

  private async between(after: number, last: number): Promise<Word[]> {
    return last > after ? this.ports.journal.messages({ after }) : [];
  }
}
