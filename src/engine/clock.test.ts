import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { systemClock } from './clock.ts';

const DAY = 86_400_000;
const clock = systemClock(queueMicrotask);

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

function sleep(until, signal = new AbortController().signal) {
  const woke = vi.fn();
  void clock.sleepUntil(until, signal).then(woke);
  return woke;
}

it('wakes at the time and not before', async () => {
  const woke = sleep(25_000);
  await vi.advanceTimersByTimeAsync(24_999);
  expect(woke).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(woke).toHaveBeenCalled();
});

it('notices that the time passed while the machine was asleep', async () => {
  const woke = sleep(100 * DAY);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(woke).not.toHaveBeenCalled();
  vi.setSystemTime(100 * DAY);
  await vi.advanceTimersByTimeAsync(10_000);
  expect(woke).toHaveBeenCalled();
});

it('wakes on abort, and leaves no timer', async () => {
  const controller = new AbortController();
  const woke = sleep(DAY, controller.signal);
  controller.abort();
  await vi.advanceTimersByTimeAsync(0);
  expect([woke.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
});
