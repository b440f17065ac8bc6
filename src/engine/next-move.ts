import type { Step } from '../flow/definition.ts';
import { milliseconds } from '../flow/duration.ts';
import type { TaskState } from './step-state.ts';

export type Move =
  { do: 'attempt' | 'doubt' | 'ask' | 'nothing' } | { do: 'sleep'; until: number } | { do: 'wake' };

/**
 * What to do about a task whose handler is not running in this process. If the journal says that
 * it is running, then, it was cut off between its intent and its result.
 *
 * A failing run starts nothing new, but finishes what was cut off: compensation must know of it.
 */
export function nextMove(task: TaskState | undefined, now: number, failing: boolean): Move {
  if (!task) return { do: failing ? 'nothing' : 'attempt' };
  switch (task.status) {
    case 'running':
      return { do: task.effects === 'once' ? 'doubt' : 'attempt' };
    case 'in-doubt':
      return { do: 'ask' };
    case 'waiting':
    case 'retrying':
      if (failing) return { do: 'nothing' };
      if (now < task.until) return { do: 'sleep', until: task.until };
      return { do: task.status === 'waiting' ? 'wake' : 'attempt' };
    case 'succeeded':
    case 'failed':
    case 'cancelled':
      return { do: 'nothing' };
  }
}

const LONGEST_PAUSE = 86_400_000;

/** The pause before the next attempt, after `failures` of them. Undefined once retries are spent. */
export function retryDelay({ retry, onError }: Step, failures: number): number | undefined {
  const policy: Step['retry'] = retry ?? (onError?.action === 'retry' ? onError : undefined);
  if (!policy) return undefined;
  const { maxRetries = 3, delay = 1000, backoff = 2 } = policy;
  if (failures > maxRetries) return undefined;
  const first = milliseconds(delay);
  // Backoff stops growing at a day, but a longer delay that was asked for outright stands.
  return first && Math.min(first * backoff ** (failures - 1), Math.max(first, LONGEST_PAUSE));
}
