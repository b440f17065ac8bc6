import { taskIdOf } from './frame-state.ts';
import type { AttemptId, RunEvent, TaskId } from './journal.ts';
import type { RunState } from './run-state.ts';

export const DECISIONS = ['retry', 'done', 'fail'] as const;

/** What a person can say of a step that a crash cut off, and that is not safe to repeat. */
export type Decision = (typeof DECISIONS)[number];

export function decisionEvent(doubt: TaskId, decision: Decision): RunEvent {
  const id = taskIdOf(doubt);
  switch (decision) {
    case 'retry':
      return { type: 'task.released', ...id };
    case 'done':
      return {
        type: 'task.succeeded',
        ...id,
        output: { value: null },
        logs: ['It was cut off, and a person marked it as done.'],
      };
    case 'fail': {
      const message = 'It was cut off, and a person chose to fail it.';
      return {
        type: 'task.failed',
        ...id,
        error: { code: 'COMPONENT_FAILED', message, step: id.step },
      };
    }
  }
}

export function tasksInDoubt(state: RunState): AttemptId[] {
  if (state.open.count('in-doubt') === 0) return [];
  return state.open
    .list()
    .flatMap(([id, { status, attempts }]) => (status === 'in-doubt' ? [{ ...id, attempts }] : []));
}
