import type { Line } from '../../engine/turns.ts';
import { milliseconds } from '../../flow/duration.ts';
import type { RateLimit } from './options.ts';

/** All requests to an origin heed its 429s. Those with the same rate limit also share that. */
export function linesFor(origin: string, rateLimit: RateLimit | undefined): Line[] {
  const intervals = rateLimit ? [0, milliseconds(rateLimit.per ?? '1s') / rateLimit.requests] : [0];
  return intervals.map((interval) => [`http ${origin} ${interval}`, interval]);
}
