import type { RunSummary } from './journal-store.ts';
import {
  JOURNAL_FORMAT,
  type Ending,
  type Entry,
  type Failure,
  type RunHeader,
  type RunStatus,
  type TaskId,
} from './journal.ts';
import { advanceTask, isSettled, type StepState, type TaskState } from './step-state.ts';

/**
 * All that is known of a run: a fold over its journal, and nothing else. An entry costs the same
 * however long the run is, and replaces only the `StepState` that it is about.
 */
export class RunState {
  readonly steps = new Map<string, StepState>();
  readonly header: RunHeader;
  readonly startedAt: number;
  /** How many entries have been applied. */
  length = 1;
  /** The first failure that nothing recovered from. No new step starts after it. */
  failure?: Failure;
  cancelling = false;
  ending?: Ending;
  endedAt?: number;
  /** How many tasks are in doubt. */
  doubts = 0;
  private busy = 0;
  private unsettled = 0;

  constructor(
    readonly id: string,
    [first, ...rest]: readonly Entry[],
  ) {
    if (first?.type !== 'run.started') throw new Error(`The journal of run ${id} has no start.`);
    if (first.header.format > JOURNAL_FORMAT) {
      throw new Error(`Run ${id} was recorded by a newer Millrace. Update to open it.`);
    }
    this.header = first.header;
    this.startedAt = first.at;
    for (const entry of rest) this.apply(entry);
  }

  get status(): RunStatus {
    return this.ending?.status ?? (this.busy === 0 && this.unsettled > 0 ? 'waiting' : 'running');
  }

  get summary(): RunSummary {
    const { id, status, startedAt, endedAt } = this;
    const { flow, name } = this.header;
    return { id, flow, name, status, startedAt, ...(endedAt !== undefined && { endedAt }) };
  }

  task({ step, role }: TaskId): TaskState | undefined {
    return this.steps.get(step)?.[role];
  }

  tasks(): [TaskId, TaskState][] {
    return [...this.steps].flatMap(([step, state]) =>
      (['main', 'fallback', 'compensate'] as const).flatMap((role): [TaskId, TaskState][] =>
        state[role] ? [[{ step, role }, state[role]]] : [],
      ),
    );
  }

  apply(entry: Entry): void {
    this.length++;
    switch (entry.type) {
      case 'run.started':
        throw new Error(`The journal of run ${this.id} starts twice.`);
      case 'run.failing':
        this.failure ??= entry.error;
        break;
      case 'run.cancelling':
        this.cancelling = true;
        break;
      case 'run.ended':
        this.ending = entry.ending;
        this.endedAt = entry.at;
        for (const [id, task] of this.tasks()) {
          if (!isSettled(task))
            this.setTask(id, { ...task, status: 'cancelled', endedAt: entry.at });
        }
        break;
      case 'step.skipped':
        this.steps.set(entry.step, { skipped: entry.reason });
        break;
      case 'step.recovered':
        this.steps.set(entry.step, { ...this.steps.get(entry.step), recovered: entry.output });
        break;
      default:
        this.setTask(entry, advanceTask(this.task(entry), entry));
    }
  }

  private setTask(id: TaskId, task: TaskState): void {
    this.count(this.task(id), -1);
    this.count(task, 1);
    this.steps.set(id.step, { ...this.steps.get(id.step), [id.role]: task });
  }

  private count(task: TaskState | undefined, change: number): void {
    if (task?.status === 'running') this.busy += change;
    if (task?.status === 'in-doubt') this.doubts += change;
    if (task && !isSettled(task)) this.unsettled += change;
  }
}
