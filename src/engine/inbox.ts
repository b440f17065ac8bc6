import type { Abort } from './abort.ts';
import type { Awaited, News } from './journal.ts';
import type { JournalStore } from './journal-store.ts';
import type { Mail } from './mail.ts';
import type { RunState } from './run-state.ts';
import type { Stored } from './stored.ts';

export const eventTopic = (name: string) => `event:${name}`;

/** The body of an event's message. */
export interface EventBody {
  key?: string;
  run?: string;
  payload: Stored;
}

type Posted = EventBody & { seq: number; at: number };

/** The events of one name that a run has yet to take. */
interface Feed {
  /** By key. All of them are also under undefined, for the waits that have no key. */
  events: Map<string | undefined, Set<Posted>>;
  after: number;
  stale: boolean;
  loading?: Promise<void>;
}

/**
 * Hands events to a run's waits, oldest first. They stay in the store, so one that comes before
 * its wait, or while no process has the run, is still there. Each ends one wait in each run.
 */
export class Inbox {
  /** The run itself, then the runs that it follows, whose unheard events it inherits. */
  readonly runs: RunState[];
  private readonly feeds = new Map<string, Feed>();

  constructor(
    state: RunState,
    private readonly journal: JournalStore,
    private readonly mail: Mail,
    private readonly end: Abort,
  ) {
    this.runs = [state];
  }

  /** Gives `notify` a fitting event published by `latest`, or else has the next one end the nap. */
  async take(
    { name, key, lookBack = 0 }: Extract<Awaited, { kind: 'event' }>,
    latest: number,
    nap: Abort,
    notify: (news: News) => void,
  ): Promise<void> {
    const topic = eventTopic(name);
    const since = (this.runs.at(-1)?.startedAt ?? 0) - lookBack;
    const feed = this.feedOf(topic, since);
    const fits = (event: EventBody) =>
      this.isOurs(event) && (key === undefined || key === event.key);
    nap.listen(
      this.mail.listen(topic, (body) => {
        if (body === undefined || fits(body as unknown as EventBody)) nap.abort();
      }),
    );
    while (feed.stale || feed.loading) await (feed.loading ??= this.refresh(feed, topic, since));

    const events = feed.events.get(key);
    for (const event of events ?? []) {
      const { seq, at, payload } = event;
      if (this.runs.some(({ heard }) => heard.has(seq))) {
        events?.delete(event);
      } else if (at <= latest) {
        notify({ kind: 'event', seq, key: event.key, payload });
        return;
      }
    }
  }

  /** The next look reads the store, although no word of a new event has come. */
  distrust(): void {
    for (const feed of this.feeds.values()) feed.stale = true;
  }

  private isOurs({ run }: EventBody): boolean {
    return run === undefined || this.runs.some(({ id }) => id === run);
  }

  private feedOf(topic: string, since: number): Feed {
    const known = this.feeds.get(`${since} ${topic}`);
    if (known) return known;
    const feed: Feed = { events: new Map(), after: 0, stale: true };
    this.feeds.set(`${since} ${topic}`, feed);
    this.end.listen(this.mail.listen(topic, () => (feed.stale = true)));
    return feed;
  }

  private async refresh(feed: Feed, topic: string, since: number): Promise<void> {
    feed.stale = false;
    try {
      for (const { seq, at, body } of await this.journal.messages({
        topic,
        since,
        after: feed.after,
      })) {
        const event = { ...(body as unknown as EventBody), seq, at };
        for (const key of this.isOurs(event) ? [undefined, event.key] : []) {
          feed.events.set(key, (feed.events.get(key) ?? new Set<Posted>()).add(event));
        }
        feed.after = seq;
      }
    } finally {
      feed.loading = undefined;
    }
  }
}
