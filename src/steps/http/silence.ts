import { formatDuration } from '../../flow/duration.ts';

/** The longest delay that a timer takes. */
const LONGEST = 2 ** 31 - 1;

/**
 * Hangs up on a server that has gone quiet. It keeps real time and not the engine's, which a test
 * may wind on while a request is under way.
 */
export class SilenceWatch {
  readonly signal: AbortSignal;
  private readonly controller = new AbortController();

  constructor(
    private readonly limit: number,
    cancelled: AbortSignal,
  ) {
    this.signal = AbortSignal.any([cancelled, this.controller.signal]);
  }

  /** Only waits for the server count, so a disk that is slow or full is not held against it. */
  async during<T>(wait: Promise<T>, grace = 0): Promise<T> {
    const hangUp = () => {
      const message = `the server sent nothing for ${formatDuration(this.limit)}. If it needs longer, raise "idleTimeout".`;
      this.controller.abort(new Error(message));
    };
    const timer = setTimeout(hangUp, Math.min(this.limit + grace, LONGEST));
    try {
      return await wait;
    } catch (error) {
      throw this.controller.signal.reason ?? error;
    } finally {
      clearTimeout(timer);
    }
  }
}
