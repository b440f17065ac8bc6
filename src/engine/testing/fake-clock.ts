import { EventEmitter, once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { Clock } from '../ports.ts';

/** Time starts at 0, and moves only when a test moves it. */
export class FakeClock implements Clock {
  /** Jumps to the end of each sleep, for tests that do not mind when things happen. */
  hurried = false;
  readonly sleepers = new Set<{ time: number; wake(): void }>();
  private readonly events = new EventEmitter();
  private time = 0;

  now = () => this.time;
  nextTurn = () => setImmediate();

  sleepUntil(time, signal) {
    if (signal.aborted || time <= this.time) return Promise.resolve();
    return new Promise<void>((resolve) => {
      const wake = () => {
        this.sleepers.delete(sleeper);
        resolve();
      };
      const sleeper = { time, wake };
      this.sleepers.add(sleeper);
      signal.addEventListener('abort', wake);
      this.events.emit('sleep');
      if (this.hurried) void setImmediate().then(() => this.set(Math.max(time, this.time)));
    });
  }

  set(time) {
    this.time = time;
    for (const sleeper of this.sleepers) if (sleeper.time <= time) sleeper.wake();
  }

  /** Waits until something sleeps, and jumps to the earliest time that is waited for. */
  async skipAhead() {
    if (this.sleepers.size === 0) await once(this.events, 'sleep');
    this.set(Math.min(...[...this.sleepers].map(({ time }) => time)));
    return this.time;
  }
}
