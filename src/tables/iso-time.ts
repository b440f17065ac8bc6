import type { Json } from '../flow/json.ts';

const ISO =
  /^(?<day>\d{4}-\d\d-\d\d)(?:[T ](?<clock>\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(?<offset>Z|[-+]\d\d:\d\d)?)?$/;

/**
 * Reads a cell such as `2026-01-31` or `2026-01-31T09:30:00Z`. `time` is in milliseconds, and
 * takes one without an offset for UTC. Undefined for anything else, such as 30 February.
 */
export function isoTimeOf(cell: Json) {
  const {
    day,
    clock = '00:00',
    offset,
  } = (typeof cell === 'string' && ISO.exec(cell)?.groups) || {};
  if (day === undefined) return undefined;
  const time = Date.parse(`${day}T${clock}${offset ?? 'Z'}`);
  const isReal = !Number.isNaN(time) && new Date(day).getUTCDate() === Number(day.slice(8));
  return isReal ? { day, time, isZoned: offset !== undefined } : undefined;
}
