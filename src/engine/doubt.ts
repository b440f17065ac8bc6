import type { RunEvent, TaskId } from './journal.ts';
import type { RunState } from './run-state.ts';

export const DECISIONS = ['retry', 'done', 'fail'] as const;

/** What a person can say of a step that a crash cut off, and that is not safe to repeat. */
export type Decision = (typeof DECISIONS)[number];

/** Names the attempt too: a choice that arrives twice must not settle a later doubt unseen. */
export interface Doubt extends TaskId {
  attempts: number;
}

export function decisionEvent({ step, role }: TaskId, decision: Decision): RunEvent {
  switch (decision) {
    case 'retry':
      return { type: 'task.released', step, role };
    case 'done':
      return {
        type: 'task.succeeded',
        step,
        role,
        output: { value: null },
        logs: ['It was cut off, and a person marked it as done.'],
      };
    case 'fail': {
      const message = 'It was cut off, and a person chose to fail it.';
      return {
        type: 'task.failed',
        step,
        role,
        error: { code: 'COMPONENT_FAILED', message, step },
      };
    }
  }
}

export function tasksInDoubt(state: RunState): Doubt[] {
  if (state.doubts === 0) return [];
  return state
    .tasks()
    .flatMap(([id, { status, attempts }]) => (status === 'in-doubt' ? [{ ...id, attempts }] : []));
}
