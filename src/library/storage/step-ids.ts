import type { AttemptId, Role, TaskId } from '../../engine/journal.ts';

const encode = (text: string) => encodeURIComponent(text.toWellFormed());

/** Names one attempt of one step, so that it can be found from the id alone. */
export function stepIdOf(
  runId: string,
  { frame = 0, role, step }: TaskId,
  attempt: number,
): string {
  return [encode(runId), frame, role, attempt, encode(step)].join(':');
}

/** Undefined for anything that `stepIdOf` did not make. */
export function parseStepId(id: string): { runId: string; attempt: AttemptId } | undefined {
  const match = /^([^:]+):(\d+):(main|fallback|compensate):(\d+):([^:]+)$/.exec(id);
  if (!match) return undefined;
  const [, run = '', frame, role, attempts, step = ''] = match;
  try {
    const task = { step: decodeURIComponent(step), role: role as Role };
    return {
      runId: decodeURIComponent(run),
      attempt: { ...task, frame: Number(frame) || undefined, attempts: Number(attempts) },
    };
  } catch {
    return undefined;
  }
}
