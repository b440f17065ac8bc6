import type { Entry, Failure, TaskId } from './journal.ts';
import type { Effects } from './step-type.ts';
import type { Stored } from './stored.ts';

type Progress =
  | { status: 'running' | 'in-doubt' }
  | { status: 'waiting'; until: number }
  /** `released` if it was in doubt, and a person chose to run it again. */
  | { status: 'retrying'; until: number; released?: true }
  | { status: 'succeeded'; output: Stored; endedAt: number }
  | { status: 'failed'; error: Failure; endedAt: number }
  | { status: 'cancelled'; endedAt: number };

export type TaskState = Progress & {
  /** Absent if the input could not be worked out. */
  input?: Stored;
  effects: Effects;
  attempts: number;
  /** One for each attempt that failed. An attempt that a crash cut off is not one. */
  errors: Failure[];
  logs: string[];
  startedAt: number;
};

export interface StepState {
  main?: TaskState;
  fallback?: TaskState;
  compensate?: TaskState;
  /** Why the step did not run. */
  skipped?: string;
  /** The result that `onError` gave the step after it failed. */
  recovered?: Stored;
}

export type StepStatus = TaskState['status'] | 'skipped' | 'recovered' | 'compensated';

export function isSettled({ status }: TaskState): boolean {
  return status === 'succeeded' || status === 'failed' || status === 'cancelled';
}

export function resultOf(step: StepState | undefined): Stored | undefined {
  return step?.main?.status === 'succeeded' ? step.main.output : step?.recovered;
}

/** The task that says most about where the step stands. */
export function latestTask(step: StepState): TaskState | undefined {
  return step.compensate ?? step.fallback ?? step.main;
}

export function statusOf(step: StepState): StepStatus {
  if (step.compensate?.status === 'succeeded') return 'compensated';
  return step.recovered ? 'recovered' : (latestTask(step)?.status ?? 'skipped');
}

export function advanceTask(task: TaskState | undefined, entry: Extract<Entry, TaskId>): TaskState {
  const { at } = entry;
  const logs = [...(task?.logs ?? []), ...('logs' in entry ? (entry.logs ?? []) : [])];
  const { input, effects = 'none', attempts = 0, errors = [], startedAt = at } = task ?? {};
  const past = { input, effects, attempts, errors, logs, startedAt };

  switch (entry.type) {
    case 'task.started': {
      const intent = { input: entry.input ?? input, effects: entry.effects };
      return { ...past, ...intent, status: 'running', attempts: attempts + 1 };
    }
    case 'task.waiting':
      return { ...past, status: 'waiting', until: entry.until };
    case 'task.doubted':
      return { ...past, status: 'in-doubt' };
    case 'task.released':
      return { ...past, status: 'retrying', until: at, released: true };
    case 'task.succeeded':
      return { ...past, status: 'succeeded', output: entry.output, endedAt: at };
    case 'task.failed': {
      const failed = { ...past, errors: [...errors, entry.error] };
      return entry.retryAt === undefined
        ? { ...failed, status: 'failed', error: entry.error, endedAt: at }
        : { ...failed, status: 'retrying', until: entry.retryAt };
    }
  }
}
