import type { BodyState } from './frame-state.ts';
import type { Answer, Awaited, Entry, Failure, News, TaskId } from './journal.ts';
import type { Effects } from './step-type.ts';
import type { Stored } from './stored.ts';

/** Stepflow's code for a step that was aborted through no fault of its own. */
export const ABANDONED = 'CANCELLED';

export interface Waiting {
  status: 'waiting';
  until?: number;
  deadline?: number;
  awaits?: Awaited;
  /** What it waited for has come. */
  news?: News;
}

type Progress =
  | { status: 'running' | 'in-doubt' }
  | Waiting
  /** `released` if it was cut off, and a person or its status check said to run it again. */
  | { status: 'retrying'; until: number; released?: true }
  | { status: 'succeeded'; output: Stored; endedAt: number }
  | { status: 'failed'; error: Failure; endedAt: number }
  | { status: 'cancelled'; endedAt: number };

interface History {
  /** Absent if the input could not be worked out. */
  input?: Stored;
  effects: Effects;
  attempts: number;
  /** One for each attempt that failed. An attempt that a crash cut off is not one. */
  errors: Failure[];
  logs: string[];
  startedAt: number;
  /** When the latest attempt began. */
  attemptAt: number;
  /** The idempotency key that it took over from an earlier run. */
  key?: string;
  body?: BodyState;
  /** By name. The map is shared with the task's earlier states, so that adding one copies none. */
  checkpoints?: Map<string, Stored>;
  /** The child run that it waited for last. */
  child?: string;
  /** Every child run that it waited for or was about to, oldest first. */
  children?: string[];
  /** What a person said to it last. */
  answer?: Answer;
  /** It fell into doubt, and nobody has decided. That outlasts a timeout or a cancel. */
  undecided?: boolean;
}

export type TaskState = Progress & History;

export interface StepState {
  main?: TaskState;
  fallback?: TaskState;
  compensate?: TaskState;
  /** Why the step did not run. */
  skipped?: string;
  /** It was skipped, but its dependants are not. */
  passes?: boolean;
  /** The result that `onError` gave the step after it failed. */
  recovered?: Stored;
  /** The result that it took from an earlier run or attempt. */
  reused?: Stored;
  /** Why its dependants are skipped, although it has a result. */
  stops?: string;
}

export type StepStatus = TaskState['status'] | 'skipped' | 'recovered' | 'reused' | 'compensated';

export function isSettled({ status }: TaskState): boolean {
  return status === 'succeeded' || status === 'failed' || status === 'cancelled';
}

export function resultOf(step: StepState | undefined): Stored | undefined {
  return step?.main?.status === 'succeeded' ? step.main.output : (step?.recovered ?? step?.reused);
}

/** The task that says most about where the step stands. */
export function latestTask(step: StepState): TaskState | undefined {
  return step.compensate ?? step.fallback ?? step.main;
}

export function statusOf(step: StepState): StepStatus {
  if (step.compensate?.status === 'succeeded') return 'compensated';
  if (step.reused) return 'reused';
  return step.recovered ? 'recovered' : (latestTask(step)?.status ?? 'skipped');
}

/** The time at which a wait ends if nothing comes. */
export function endOfWait({ until = Infinity, deadline = Infinity }: Waiting): number {
  return Math.min(until, deadline);
}

function historyOf(task: TaskState | undefined, at: number): History {
  const { input, effects = 'none', attempts = 0, errors = [], logs = [] } = task ?? {};
  const { startedAt = at, attemptAt = at, key, body, child, children, answer } = task ?? {};
  return {
    input,
    effects,
    attempts,
    errors,
    logs,
    startedAt,
    attemptAt,
    key,
    body,
    child,
    children,
    answer,
    checkpoints: task?.checkpoints,
    undecided: task?.undecided,
  };
}

function withChild(past: History, child: string): History {
  const { children = [] } = past;
  return children.at(-1) === child ? past : { ...past, children: [...children, child] };
}

export function cancelTask(task: TaskState, at: number): TaskState {
  return { ...historyOf(task, at), status: 'cancelled', endedAt: at };
}

export function advanceTask(task: TaskState | undefined, entry: Extract<Entry, TaskId>): TaskState {
  const { at } = entry;
  const past = historyOf(task, at);
  if ('logs' in entry && entry.logs) past.logs = [...past.logs, ...entry.logs];

  if (entry.type !== 'task.failed' || entry.error.code !== ABANDONED) past.undecided = undefined;

  switch (entry.type) {
    case 'task.started': {
      const { input = past.input, key = past.key, effects } = entry;
      const attempts = past.attempts + 1;
      return { ...past, input, key, effects, attempts, attemptAt: at, status: 'running' };
    }
    case 'task.calling': {
      const body = { ...entry.body, frames: [], succeeded: 0, failed: 0 };
      return { ...past, body, status: 'running' };
    }
    case 'task.checkpoint': {
      const { checkpoints = new Map<string, Stored>() } = past;
      return { ...past, checkpoints: checkpoints.set(entry.name, entry.value), status: 'running' };
    }
    case 'task.spawning':
      return { ...withChild(past, entry.child), status: 'running' };
    case 'task.waiting': {
      const { until, deadline, awaits } = entry;
      const known =
        awaits?.kind === 'run' ? { ...withChild(past, awaits.id), child: awaits.id } : past;
      return { ...known, status: 'waiting', until, deadline, awaits };
    }
    case 'task.notified': {
      const { news } = entry;
      const answer = news.kind === 'answer' ? news.answer : undefined;
      return { ...past, ...task, status: 'waiting', news, answer };
    }
    case 'task.doubted':
      return { ...past, status: 'in-doubt', undecided: true };
    case 'task.released':
      return { ...past, status: 'retrying', until: at, released: true };
    case 'task.succeeded':
      past.checkpoints = undefined;
      return { ...past, status: 'succeeded', output: entry.output, endedAt: at };
    case 'task.failed': {
      const failed = { ...past, errors: [...past.errors, entry.error] };
      return entry.retryAt === undefined
        ? { ...failed, status: 'failed', error: entry.error, endedAt: at }
        : { ...failed, status: 'retrying', until: entry.retryAt };
    }
  }
}
