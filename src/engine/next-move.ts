import type { TaskState } from './step-state.ts';

export type Move =
  { do: 'attempt' | 'doubt' | 'ask' | 'nothing' } | { do: 'sleep'; until: number } | { do: 'wake' };

/**
 * What to do about a task whose handler is not running in this process. If the journal says that
 * it is running, then, it was cut off between its intent and its result.
 *
 * A failing run starts nothing new, but finishes what was cut off: compensation must know of it.
 */
export function nextMove(task: TaskState | undefined, now: number, failing: boolean): Move {
  if (!task) return { do: failing ? 'nothing' : 'attempt' };
  switch (task.status) {
    case 'running':
      return { do: task.effects === 'once' ? 'doubt' : 'attempt' };
    case 'in-doubt':
      return { do: 'ask' };
    case 'waiting':
    case 'retrying':
      if ('released' in task) return { do: 'attempt' };
      if (failing) return { do: 'nothing' };
      if (now < task.until) return { do: 'sleep', until: task.until };
      return { do: task.status === 'waiting' ? 'wake' : 'attempt' };
    case 'succeeded':
    case 'failed':
    case 'cancelled':
      return { do: 'nothing' };
  }
}
