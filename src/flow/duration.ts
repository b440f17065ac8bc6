import { z } from 'zod';

const UNITS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const PART = /(\d+(?:\.\d+)?) *(ms|s|m|h|d)/g;
const WHOLE = new RegExp(`^ *(?:${PART.source} *)+$`);
/** A century. Keeps every deadline inside the range of a Date. */
const LONGEST = 36_500 * UNITS.d;

/** Milliseconds from a number, or from text such as `5m` or `1h 30m`. NaN if it is neither. */
export function milliseconds(duration: number | string): number {
  if (typeof duration === 'number') return duration;
  if (/^\d+$/.test(duration)) return Number(duration);
  if (!WHOLE.test(duration)) return NaN;
  let total = 0;
  for (const [, amount, unit] of duration.matchAll(PART)) {
    total += Number(amount) * UNITS[unit as keyof typeof UNITS];
  }
  return Math.round(total);
}

export const asMilliseconds = (duration: number | string | undefined) =>
  duration === undefined ? undefined : milliseconds(duration);

export function formatDuration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  if (ms < 60_000) return `${Number((ms / 1000).toFixed(1))} s`;
  if (ms < 3_600_000) return `${Number((ms / 60_000).toFixed(1))} min`;
  return `${Number((ms / 3_600_000).toFixed(1))} h`;
}

const error = 'must be a duration: milliseconds, or text such as 30s, 5m, 2h or 1d';

export const durationSchema = z
  .union([z.number(), z.string()], { error })
  .refine((value) => milliseconds(value) >= 0 && milliseconds(value) <= LONGEST, error);
