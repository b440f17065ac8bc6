import type { JsonObject } from '../flow/json.ts';
import type { AttemptId, TaskId } from './journal.ts';
import type { RunState } from './run-state.ts';
import { endOfWait, type TaskState } from './step-state.ts';

/** An approval or a form that waits for a person. */
export interface Question extends AttemptId {
  kind: 'approval' | 'form';
  message: string;
  /** A JSON Schema of the values that are asked for. */
  schema?: JsonObject;
  /** When it stops waiting, if ever. */
  until?: number;
}

export function questionOf(id: TaskId, task: TaskState | undefined): Question | undefined {
  if (task?.status !== 'waiting' || task.news || !task.awaits) return undefined;
  const { awaits, attempts } = task;
  if (awaits.kind !== 'approval' && awaits.kind !== 'form') return undefined;
  const end = endOfWait(task);
  return { ...id, ...awaits, attempts, ...(end < Infinity && { until: end }) };
}

/** At any depth. A failing run asks no more, except for the sake of its compensation. */
export function openQuestions(state: RunState): Question[] {
  if (state.open.count('waiting') === 0) return [];
  return state.open
    .list()
    .flatMap(([id, task]) => (isLive(state, id) && questionOf(id, task)) || []);
}

function isLive(state: RunState, { frame, role }: TaskId): boolean {
  if (role === 'compensate') return true;
  const pass = state.subFrame(frame);
  return pass ? !pass.failure && isLive(state, pass.parent) : !state.failure;
}
