import { systemClock } from '../engine/clock.ts';
import { asError, WorkflowCanceledError } from './errors.ts';

export interface RetryOptions {
  /** Tries after the first. */
  maxRetries: number;
  /** The pause before the first retry, in milliseconds. */
  delay: number;
  /** Multiplies each later pause. */
  backoff: number;
  signal?: AbortSignal;
  /** Called before each pause, with the number of the attempt that failed. */
  onRetry?: (attempt: number, error: Error, nextDelay: number) => void;
}

export const DEFAULT_RETRY_OPTIONS: RetryOptions = { maxRetries: 3, delay: 1000, backoff: 2 };

const clock = systemClock((callback) => setTimeout(callback, 0));

function refuseIfAborted(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return;
  const error = new WorkflowCanceledError('unknown');
  throw Object.assign(error, {
    message: 'The wait was canceled.',
    cause: signal.reason as unknown,
  });
}

/** A pause that a restart forgets. Rejects with a `WorkflowCanceledError` if the signal aborts. */
export async function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  refuseIfAborted(signal);
  // Even a pause of 0 lets timers and I/O have their turn.
  const time = clock.now() + ms;
  await (ms > 1
    ? clock.sleepUntil(time, signal ?? new AbortController().signal)
    : clock.nextTurn());
  refuseIfAborted(signal);
}

/** The pause after the attempt with this number, counted from 1. */
export function calculateRetryDelay(attempt: number, baseDelay: number, backoff: number): number {
  return Math.round(baseDelay * backoff ** (attempt - 1));
}

/** Calls a function until it succeeds or its retries are spent. Nothing of this is recorded. */
export async function withRetry<T>(
  work: () => T | Promise<T>,
  options: Partial<RetryOptions> = {},
): Promise<T> {
  const {
    maxRetries = DEFAULT_RETRY_OPTIONS.maxRetries,
    delay = DEFAULT_RETRY_OPTIONS.delay,
    backoff = DEFAULT_RETRY_OPTIONS.backoff,
    signal,
    onRetry,
  } = options;
  refuseIfAborted(signal);
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (thrown) {
      const error = asError(thrown);
      if (!(attempt <= maxRetries)) throw error;
      const pause = calculateRetryDelay(attempt, delay, backoff);
      onRetry?.(attempt, error, pause);
      await sleep(pause, signal);
    }
  }
}
