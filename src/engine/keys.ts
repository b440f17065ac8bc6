import { jsonId } from '../blobs/store.ts';
import type { TaskId } from './journal.ts';

export function idempotencyKeyOf(nonce: string, { frame, step, role }: TaskId): string {
  // An encoded id has no colon, so no two tasks share a key.
  const place = frame === undefined && role === 'main' ? '' : `:${frame ?? 0}:${role}`;
  return `${nonce}-${encodeURIComponent(step.toWellFormed())}${place}`;
}

/** The id of the one run that a flow has for an idempotency key. */
export async function runIdFor(flowKey: string, key: string): Promise<string> {
  return (await jsonId([flowKey, key])).slice(0, 32);
}
