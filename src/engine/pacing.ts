import { sleep, type Abort } from './abort.ts';
import type { Clock } from './ports.ts';

interface Queue {
  /** Nobody goes before this time. */
  freeAt: number;
  /** Resolves once all who are in line have gone, or have left it. */
  last: Promise<void>;
  length: number;
}

/** Spaces out the calls that share a key, first come first served, over all runs of one engine. */
export class Pacing {
  private readonly queues = new Map<string, Queue>();

  constructor(private readonly clock: Clock) {}

  /**
   * Resolves when it is the caller's turn, or `abort` fires. The next turn is `interval` later,
   * counted from when `used` fires if that is given.
   */
  async turn(key: string, interval: number, abort: Abort, used?: Abort): Promise<void> {
    const queue = this.queueOf(key);
    queue.length++;
    const due = queue.last.then(async () => {
      while (!abort.aborted && this.clock.now() < queue.freeAt)
        await sleep(this.clock, queue.freeAt, abort);
      return !abort.aborted;
    });
    queue.last = due.then(async (isTaken) => {
      if (isTaken && used) await used.race();
      if (isTaken) queue.freeAt = Math.max(queue.freeAt, this.clock.now() + interval);
      queue.length--;
    });
    await abort.race(due);
  }

  /** Gives no turn for that many milliseconds, also to those who are in line already. */
  hold(key: string, duration: number): void {
    const queue = this.queueOf(key);
    queue.freeAt = Math.max(queue.freeAt, this.clock.now() + duration);
  }

  private queueOf(key: string): Queue {
    const known = this.queues.get(key);
    if (known) return known;
    const now = this.clock.now();
    for (const [other, { length, freeAt }] of this.queues)
      if (length === 0 && freeAt <= now) this.queues.delete(other);
    const queue = { freeAt: now, last: Promise.resolve(), length: 0 };
    this.queues.set(key, queue);
    return queue;
  }
}
