import type { Step } from '../flow/definition.ts';
import { milliseconds } from '../flow/duration.ts';

const LONGEST_PAUSE = 86_400_000;

type Policies = Pick<Step, 'retry' | 'onError'>;

export const retryPolicy = ({ retry, onError }: Policies): Step['retry'] =>
  retry ?? (onError?.action === 'retry' ? onError : undefined);

/** The pause before the next attempt, after `failures` of them. Undefined once retries are spent. */
export function retryDelay(
  step: Policies,
  failures: number,
  random: () => number,
): number | undefined {
  const policy = retryPolicy(step);
  if (!policy) return undefined;
  const { maxRetries = 3, delay = 1000, backoff = 2, maxDelay, jitter = 0 } = policy;
  if (failures > maxRetries) return undefined;
  const first = milliseconds(delay);
  // Backoff stops growing at a day, but a longer delay that was asked for outright stands.
  const longest = maxDelay === undefined ? Math.max(first, LONGEST_PAUSE) : milliseconds(maxDelay);
  const pause = first && Math.min(first * backoff ** (failures - 1), longest);
  return jitter === 0 ? pause : Math.round(pause * (1 - jitter * random()));
}
