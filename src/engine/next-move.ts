import type { TaskState, Waiting } from './step-state.ts';

export type Move =
  | { do: 'attempt' | 'check' | 'doubt' | 'ask' | 'abandon' | 'nothing' }
  | { do: 'sleep'; until: number }
  | { do: 'wait'; waiting: Waiting };

export interface Circumstances {
  now: number;
  /** Its flow is failing. */
  halted: boolean;
  /** The time of a flow or a step around it is up. */
  stopped: boolean;
  /** It has a status check. */
  checked: boolean;
}

/**
 * What to do about a task whose handler is not running in this process. If the journal says that
 * it is running, then, it was cut off between its intent and its result.
 *
 * A failing flow starts nothing new, but finishes what was cut off: compensation must know of it.
 */
export function nextMove(task: TaskState | undefined, circumstances: Circumstances): Move {
  const { now, halted, stopped, checked } = circumstances;
  if (!task) return { do: halted ? 'nothing' : 'attempt' };
  switch (task.status) {
    case 'running':
      if (task.body) return { do: 'attempt' };
      if (stopped) return { do: task.effects === 'once' ? 'doubt' : 'abandon' };
      if (checked) return { do: 'check' };
      return { do: task.effects === 'once' ? 'doubt' : 'attempt' };
    case 'in-doubt':
      return { do: stopped ? 'abandon' : 'ask' };
    case 'waiting':
      if (task.awaits?.kind === 'status') return { do: stopped ? 'abandon' : 'check' };
      return halted && !task.news ? { do: 'nothing' } : { do: 'wait', waiting: task };
    case 'retrying':
      if (task.released) return { do: stopped ? 'abandon' : 'attempt' };
      if (halted) return { do: 'nothing' };
      return now < task.until ? { do: 'sleep', until: task.until } : { do: 'attempt' };
    case 'succeeded':
    case 'failed':
    case 'cancelled':
      return { do: 'nothing' };
  }
}
