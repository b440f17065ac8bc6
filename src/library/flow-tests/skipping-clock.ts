import type { Clock } from '../../engine/ports.ts';

interface Sleeper {
  time: number;
  wake: () => void;
}

/** Runs like the real clock, so that timeouts still stop real work, but can also jump ahead. */
export class SkippingClock implements Clock {
  private readonly sleepers = new Set<Sleeper>();
  private ahead = 0;
  private alarm: { time: number; off: AbortController } | undefined;

  constructor(
    private readonly real: Clock,
    readonly nextTurn: () => Promise<void>,
  ) {}

  now = () => this.real.now() + this.ahead;

  sleepUntil(time: number, signal: AbortSignal): Promise<void> {
    if (signal.aborted || time <= this.now()) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = () => {
        this.sleepers.delete(sleeper);
        signal.removeEventListener('abort', wake);
        if (this.sleepers.size === 0) this.setAlarm(Infinity);
        resolve();
      };
      const sleeper = { time, wake };
      this.sleepers.add(sleeper);
      signal.addEventListener('abort', wake);
      if (time < (this.alarm?.time ?? Infinity)) this.setAlarm(time);
    });
  }

  /** Jumps to the earliest time that anything sleeps until. False if nothing does. */
  skip(): boolean {
    const time = this.earliest();
    if (time === Infinity) return false;
    this.ahead += Math.max(0, time - this.now());
    this.wakeDue();
    return true;
  }

  private earliest(): number {
    return [...this.sleepers].reduce((least, { time }) => Math.min(least, time), Infinity);
  }

  private wakeDue(): void {
    const now = this.now();
    const due = [...this.sleepers].filter(({ time }) => time <= now);
    for (const { wake } of due.sort((a, b) => a.time - b.time)) wake();
    this.setAlarm(this.earliest());
  }

  private setAlarm(time: number): void {
    this.alarm?.off.abort();
    this.alarm = undefined;
    if (time === Infinity) return;
    const { off } = (this.alarm = { time, off: new AbortController() });
    void this.real.sleepUntil(time - this.ahead, off.signal).then(() => {
      if (!off.signal.aborted) this.wakeDue();
    });
  }
}
