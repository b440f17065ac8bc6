import { Abort, sleep } from './abort.ts';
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
    private readonly closed: Abort,
    /** Called with each error, and with undefined once every write has gone through. */
    private readonly report: (error: unknown) => void,
  ) {}

  /** Gives up only when the engine closes, or `abort` fires. */
  async insist<T>(write: () => Promise<T>, abort = this.closed): Promise<T> {
    let tries = 0;
    try {
      for (;;) {
        try {
          return await write();
        } catch (error) {
          if (this.closed.aborted || abort.aborted) throw error;
          if (tries++ === 0) this.failing++;
          this.report(error);
          await this.pause(tries, abort);
        }
      }
    } finally {
      if (tries > 0 && --this.failing === 0 && !this.closed.aborted) this.report(undefined);
    }
  }

  private async pause(tries: number, abort: Abort): Promise<void> {
    const either = new Abort(this.closed, abort);
    const pause = PAUSES[Math.min(tries, PAUSES.length) - 1] ?? 0;
    await sleep(this.clock, this.clock.now() + pause, either);
    either.dispose();
  }
}
