import type { Clock } from './ports.ts';

/** Timers stand still while a laptop sleeps, so the wall clock is consulted this often. */
const RECHECK = 10_000;

/** `soon` is the platform's way to run something after pending work, without a timer's delay. */
export function systemClock(soon: (callback: () => void) => void): Clock {
  return {
    now: () => Date.now(),
    nextTurn: () => new Promise(soon),
    sleepUntil: (time, signal) =>
      new Promise((resolve) => {
        let timer: ReturnType<typeof setTimeout> | undefined;
        const check = () => {
          clearTimeout(timer);
          const left = time - Date.now();
          if (left > 0 && !signal.aborted) {
            timer = setTimeout(check, Math.min(left, RECHECK));
            return;
          }
          signal.removeEventListener('abort', check);
          resolve();
        };
        signal.addEventListener('abort', check);
        check();
      }),
  };
}
