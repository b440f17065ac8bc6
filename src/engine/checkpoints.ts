import { sameJson, type Json } from '../flow/json.ts';
import type { Abort } from './abort.ts';
import { load } from './stored.ts';
import type { Task } from './task.ts';

/** A retried run goes on from where the same work failed, as it also keeps that work's key. */
function inherited({ frame, id, state }: Task, name: string) {
  const [earlier] = frame.precedent?.tasks(id) ?? [];
  const isSame = earlier && sameJson(earlier.state.input, state?.input);
  return isSame ? earlier.state.checkpoints?.get(name) : undefined;
}

/** Does a named part of a task's work, unless an earlier attempt has put its result on record. */
export async function checkpoint(
  task: Task,
  abort: Abort,
  name: string,
  work: () => Promise<unknown>,
): Promise<Json> {
  const { run, id } = task;
  const kept = task.state?.checkpoints?.get(name);
  if (kept) return load(run.ports.blobs, kept);

  const value = inherited(task, name) ?? (await run.store(await work()));
  // The attempt has been given up, and the next one may have begun.
  if (abort.aborted) throw abort.reason;
  run.record({ type: 'task.checkpoint', ...id, name, value });
  await (task.state?.effects === 'none' ? run.breathe() : run.committed());
  // A copy, since the journal holds the same object.
  return structuredClone(await load(run.ports.blobs, value));
}
