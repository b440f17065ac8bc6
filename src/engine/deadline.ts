import { formatDuration, milliseconds } from '../flow/duration.ts';
import type { Clock } from './ports.ts';

/** The time by which one attempt must end. Without a timeout it never comes. */
export class Deadline {
  readonly timeout: number | undefined;
  readonly time: number;
  private readonly timer = new AbortController();
  /** Aborts when the time is up. */
  readonly signal = this.timer.signal;

  constructor(clock: Clock, timeout: number | string | undefined) {
    this.timeout = timeout === undefined ? undefined : milliseconds(timeout);
    this.time = clock.now() + (this.timeout ?? Infinity);
    if (this.timeout === undefined) return;
    void clock.sleepUntil(this.time, this.signal).then(() => this.timer.abort());
  }

  get description(): string {
    return `its timeout of ${formatDuration(this.timeout ?? Infinity)}`;
  }

  /** Frees the timer once the attempt is over. */
  clear(): void {
    if (this.timeout !== undefined) this.timer.abort();
  }
}
