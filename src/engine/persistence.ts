import type { Clock } from './ports.ts';

const PAUSES = [100, 500, 2000, 5000];

/**
 * Repeats a write until storage takes it. A full disk is no fault of the step that happened to
 * meet it, so the run stands still and loses nothing.
 */
export class Persistence {
  private failing = 0;

  constructor(
    private readonly clock: Clock,
    private readonly closed: AbortSignal,
    /** Called with each error, and with undefined once every write has gone through. */
    private readonly report: (error: unknown) => void,
  ) {}

  async insist<T>(write: () => Promise<T>): Promise<T> {
    for (let tries = 0; ; tries++) {
      try {
        const result = await write();
        if (tries > 0 && --this.failing === 0) this.report(undefined);
        return result;
      } catch (error) {
        if (this.closed.aborted) throw error;
        if (tries === 0) this.failing++;
        this.report(error);
        const pause = PAUSES[Math.min(tries, PAUSES.length - 1)] ?? 0;
        await this.clock.sleepUntil(this.clock.now() + pause, AbortSignal.any([this.closed]));
      }
    }
  }
}
