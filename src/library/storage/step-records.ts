import { taskKey } from '../../engine/frame-state.ts';
import type { Entry, Failure, TaskId } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import { ABANDONED } from '../../engine/step-state.ts';
import type { Stored } from '../../engine/stored.ts';
import { withoutUndefined } from '../../flow/json.ts';
import type { StepStatus } from '../types.ts';
import { isSkippedOnError, stepError } from './failures.ts';
import { versionAt, type RunReader } from './reader.ts';
import { dateOf } from './run-records.ts';
import { stepIdOf } from './step-ids.ts';
import type { WorkflowRunStepRecord } from './types.ts';

const CUT_OFF = { code: 'INTERRUPTED', message: 'Its process ended before it did.' };

export interface Attempt {
  task: TaskId;
  number: number;
  status: StepStatus;
  startedAt?: number;
  endedAt?: number;
  output?: Stored;
  /** What the step's `onError` made of its failure. */
  recovered?: Stored;
  failure?: Failure;
  logs?: string[];
}

/** Every attempt in a journal, in the order in which they began. A run's state has only the last. */
export function attemptsIn(entries: readonly Entry[]): Attempt[] {
  const attempts: Attempt[] = [];
  const latest = new Map<string, Attempt>();
  for (const entry of entries) {
    if (entry.type === 'run.noted' || !('step' in entry)) continue;
    const { frame, step, at } = entry;
    const task: TaskId = { frame, step, role: 'role' in entry ? entry.role : 'main' };
    let attempt = latest.get(taskKey(task));
    if (entry.type === 'task.started' && attempt?.status === 'running') {
      Object.assign(attempt, { status: 'canceled', failure: CUT_OFF });
    }
    if (entry.type === 'task.started' || !attempt) {
      const number = entry.type === 'task.started' ? (attempt?.number ?? 0) + 1 : 0;
      attempt = { task, number, status: 'running', startedAt: at };
      attempts.push(attempt);
      latest.set(taskKey(task), attempt);
    }
    if ('logs' in entry && entry.logs) attempt.logs = [...(attempt.logs ?? []), ...entry.logs];
    Object.assign(attempt, changeBy(entry));
  }
  return attempts;
}

function changeBy(entry: Entry): Partial<Attempt> {
  const endedAt = entry.at;
  switch (entry.type) {
    case 'task.succeeded':
    case 'step.reused':
      return { status: 'succeeded', output: entry.output, endedAt };
    case 'task.failed': {
      const status = entry.error.code === ABANDONED ? 'canceled' : 'failed';
      return { status, failure: entry.error, endedAt };
    }
    case 'step.skipped':
      return { status: 'skipped', endedAt };
    case 'step.recovered':
      return { recovered: entry.output };
    default:
      return {};
  }
}

/** `run` must not be lean, and must have all the entries that the attempt came from. */
export async function stepRecordOf(
  run: RunState,
  attempt: Attempt,
  reader: RunReader,
): Promise<WorkflowRunStepRecord> {
  const { task, number, failure, recovered, logs } = attempt;
  const step = await reader.step(versionAt(run, task), task.step);
  const now = attempt.status === 'running' ? run.task(task) : undefined;
  const stopped = now?.status === 'cancelled' ? now : undefined;
  const isSkipped = recovered && isSkippedOnError(step);
  const output = isSkipped ? undefined : (attempt.output ?? recovered);
  const name = step?.metadata?.name;
  return withoutUndefined({
    id: stepIdOf(run.id, task, number),
    runId: run.id,
    stepKey: task.step,
    stepName: typeof name === 'string' ? name : task.step,
    status: isSkipped ? 'skipped' : stopped ? 'canceled' : attempt.status,
    state: now?.status === 'waiting' || now?.status === 'in-doubt' ? now.status : undefined,
    role: task.role === 'main' ? undefined : task.role,
    attempt: number,
    result: output && (await reader.value(output)),
    error: failure && stepError(failure, step),
    logs,
    startedAt: dateOf(attempt.startedAt),
    finishedAt: dateOf(stopped?.endedAt ?? attempt.endedAt),
  });
}

export const isTopLevel = ({ task }: Attempt) => task.frame === undefined;
