import type { Json } from '../flow/json.ts';

/** `1 row`, `1,204 rows`, in every locale. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** A value as a message quotes it. */
export function quoted(value: Json): string {
  const json = JSON.stringify(value);
  return json.length > 60 ? `${json.slice(0, 59)}…` : json;
}

/** Starts a line of a step's log that says its result may not be what its author expects. */
export const WARNING = 'Warning: ';

/** Each once, since every attempt of a step logs its own. */
export const warningsIn = (logs: readonly string[]): string[] =>
  [...new Set(logs)].flatMap((line) =>
    line.startsWith(WARNING) ? line.slice(WARNING.length) : [],
  );
