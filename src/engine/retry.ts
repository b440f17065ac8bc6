import type { Step } from '../flow/definition.ts';
import { milliseconds } from '../flow/duration.ts';
import type { Failure, RunEvent, TaskId } from './journal.ts';
import type { OwnedRun } from './owned-run.ts';

const LONGEST_PAUSE = 86_400_000;
const LONGEST_MESSAGE = 4000;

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

/** The entry for a failed attempt. It holds the time of the next one, if the policy grants one. */
export function failureEvent(
  { state, ports }: OwnedRun,
  { id, step }: { id: TaskId; step: Step },
  { code, message, logs }: Omit<Failure, 'step'> & { logs?: string[] },
): RunEvent {
  // Another try would meet the same input, so only a handler's own failure earns one.
  const mayPass = code === 'COMPONENT_FAILED' || code === 'TIMEOUT';
  const failures = (state.task(id)?.errors.length ?? 0) + 1;
  const delay = mayPass ? retryDelay(step, failures) : undefined;
  return {
    type: 'task.failed',
    ...id,
    error: { code, message: message.slice(0, LONGEST_MESSAGE), step: id.step },
    retryAt: delay === undefined ? undefined : ports.clock.now() + delay,
    logs,
  };
}
