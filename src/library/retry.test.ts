import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { calculateRetryDelay, sleep, withRetry, WorkflowCanceledError } from './index.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it('tries four times by default, with pauses that double, and throws the last error', async () => {
  const [times, onRetry, start] = [[], vi.fn(), Date.now()];
  const work = () => Promise.reject(`try ${times.push(Date.now() - start)}`);
  const outcome = withRetry(work, { onRetry, delay: undefined }).catch((error) => error);
  await vi.runAllTimersAsync();
  expect([await outcome, times]).toEqual([new Error('try 4'), [0, 1000, 3000, 7000]]);
  expect(onRetry.mock.calls[2]).toEqual([3, new Error('try 3'), calculateRetryDelay(3, 1000, 2)]);
});

it('stops at the first success', async () => {
  const work = vi.fn().mockRejectedValueOnce(new Error('broke')).mockResolvedValue('ok');
  const outcome = withRetry(work, { delay: 0 });
  await vi.runAllTimersAsync();
  expect([await outcome, work.mock.calls.length]).toEqual(['ok', 2]);
});

it('ends a pause when its signal aborts, and leaves no timer', async () => {
  const controller = new AbortController();
  const pause = sleep(2 ** 32, controller.signal);
  await vi.advanceTimersByTimeAsync(1000);
  controller.abort();
  await expect(pause).rejects.toThrow(WorkflowCanceledError);
  const work = vi.fn();
  await expect(withRetry(work, { signal: controller.signal })).rejects.toThrow(
    WorkflowCanceledError,
  );
  expect([vi.getTimerCount(), work.mock.calls]).toEqual([0, []]);
});
