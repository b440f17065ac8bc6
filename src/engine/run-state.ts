import { withoutUndefined } from '../flow/json.ts';
import { LongNumbers } from '../tables/long-numbers.ts';
import { framesOf, isUndoable, type FrameState, type SubFrameState } from './frame-state.ts';
import type { RunSummary } from './journal-store.ts';
import {
  JOURNAL_FORMAT,
  type Ending,
  type Entry,
  type Failure,
  type FrameEnd,
  type RunHeader,
  type RunStatus,
  type StepId,
  type TaskId,
} from './journal.ts';
import { OpenTasks } from './open-tasks.ts';
import {
  advanceTask,
  cancelTask,
  isSettled,
  type StepState,
  type TaskState,
} from './step-state.ts';

const ROLES = ['main', 'fallback', 'compensate'] as const;
/** Shared by every forgotten pass, which no entry can reach. */
const NO_STEPS = new Map<string, StepState>();
const LONG_NUMBERS = 20_000;
const CANCELLED = { status: 'cancelled' } as const;
type EntryOf<Type> = Extract<Entry, { type: Type }>;

/**
 * All that is known of a run: a fold over its journal, and nothing else. An entry costs the same
 * however long the run is, and replaces only the `StepState` that it is about.
 */
export class RunState implements FrameState {
  readonly steps = new Map<string, StepState>();
  readonly open = new OpenTasks();
  /** The events that its waits have taken. */
  readonly heard = new Set<number>();
  readonly longNumbers = new LongNumbers(LONG_NUMBERS);
  readonly header: RunHeader;
  readonly startedAt: number;
  /** How many entries have been applied. */
  length = 1;
  admittedAt?: number;
  failure?: Failure;
  paused = false;
  cancelling = false;
  ending?: Ending;
  endedAt?: number;
  lastFrame = 0;
  obeyed = 0;
  private readonly frames = new Map<number, SubFrameState>();

  /** A `lean` state forgets the passes that nothing will need again, so a loop takes flat memory. */
  constructor(
    readonly id: string,
    [first, ...rest]: readonly Entry[],
    private readonly lean = false,
  ) {
    if (first?.type !== 'run.started') throw new Error(`The journal of run ${id} has no start.`);
    if (first.header.format > JOURNAL_FORMAT) {
      throw new Error(`Run ${id} was recorded by a newer Millrace. Update to open it.`);
    }
    this.header = first.header;
    this.startedAt = first.at;
    if (first.header.format === 1) this.admittedAt = first.at;
    for (const entry of rest) this.apply(entry);
  }

  get status(): RunStatus {
    if (this.ending) return this.ending.status;
    if (this.paused && !this.cancelling) return 'paused';
    if (this.admittedAt === undefined) return 'queued';
    return this.open.areWaiting ? 'waiting' : 'running';
  }

  get summary(): RunSummary {
    const { id, status, startedAt, admittedAt, endedAt } = this;
    const { flow, name, parent, priority } = this.header;
    return withoutUndefined({
      ...{ id, flow, name, status, startedAt, admittedAt, endedAt },
      ...{ parent: parent?.run, priority },
    });
  }

  subFrame(id: number | undefined): SubFrameState | undefined {
    return id === undefined ? undefined : this.frames.get(id);
  }

  step({ frame, step }: StepId): StepState | undefined {
    return (frame === undefined ? this : this.frames.get(frame))?.steps.get(step);
  }

  task(id: TaskId): TaskState | undefined {
    return this.step(id)?.[id.role];
  }

  apply(entry: Entry): void {
    this.length++;
    switch (entry.type) {
      case 'run.started':
        throw new Error(`The journal of run ${this.id} starts twice.`);
      case 'run.queued':
      case 'run.noted':
        break;
      case 'run.numbers':
        this.longNumbers.learn(entry.numbers);
        break;
      case 'run.admitted':
        this.admittedAt = entry.at;
        break;
      case 'run.paused':
      case 'run.unpaused':
        this.paused = entry.type === 'run.paused';
        break;
      case 'run.obeyed':
        this.obeyed = entry.seq;
        break;
      case 'run.failing':
        this.failure ??= entry.error;
        break;
      case 'run.cancelling':
        this.cancelling = true;
        break;
      case 'run.ended':
        this.ending = entry.ending;
        this.endedAt = entry.at;
        for (const [id] of this.open.list()) this.cancel(id, entry.at);
        break;
      case 'frame.opened':
        this.openFrame(entry);
        break;
      case 'frame.failing':
        this.frameOf(entry.frame).failure ??= entry.error;
        break;
      case 'frame.ended':
        this.endFrame(this.frameOf(entry.frame), entry, entry.at);
        break;
      case 'step.skipped':
        this.change(entry, { skipped: entry.reason, ...(entry.passes && { passes: true }) });
        break;
      case 'step.recovered':
        this.change(entry, { recovered: entry.output });
        break;
      case 'step.reused':
        this.change(entry, withoutUndefined({ reused: entry.output, stops: entry.stops }));
        break;
      default:
        if (entry.type === 'task.notified' && 'seq' in entry.news) this.heard.add(entry.news.seq);
        if ('stops' in entry && entry.stops) this.change(entry, { stops: entry.stops });
        this.setTask(entry, advanceTask(this.task(entry), entry), entry.at);
    }
  }

  private frameOf(id: number): SubFrameState {
    const frame = this.frames.get(id);
    if (!frame) throw new Error(`The journal of run ${this.id} has no start of pass ${id}.`);
    return frame;
  }

  private change({ frame, step }: StepId, change: StepState): void {
    const { steps } = frame === undefined ? this : this.frameOf(frame);
    steps.set(step, { ...steps.get(step), ...change });
  }

  private setTask(id: TaskId, task: TaskState, at: number): void {
    this.open.set(id, task);
    this.change(id, { [id.role]: task });
    if (!task.body || !isSettled(task)) return;
    const { frames } = task.body;
    for (const frame of frames) {
      if (frame && !frame.end) this.endFrame(frame, { ending: CANCELLED, undoable: true }, at);
    }
    if (this.lean && task.status === 'succeeded' && !frames.some((f) => f && isUndoable(f))) {
      for (const frame of frames.splice(0)) if (frame) this.forget(frame);
    }
  }

  private cancel(id: TaskId, at: number): void {
    const task = this.task(id);
    if (task && !isSettled(task)) this.setTask(id, cancelTask(task, at), at);
  }

  private tally(id: TaskId, status: Ending['status'], change: number): void {
    const task = this.task(id);
    if (!task?.body || status === 'cancelled') return;
    const counted = { ...task, body: { ...task.body, [status]: task.body[status] + change } };
    this.open.set(id, counted);
    this.change(id, { [id.role]: counted });
  }

  private openFrame({ frame: id, parent, index, input, variant, at }: EntryOf<'frame.opened'>) {
    const frames = this.task(parent)?.body?.frames ?? [];
    const earlier = frames[index];
    const steps = new Map<string, StepState>();
    frames[index] = { id, parent, index, input, variant, earlier, steps, startedAt: at };
    this.frames.set(id, frames[index]);
    this.lastFrame = id;
    this.tally(parent, 'failed', earlier ? -1 : 0);
  }

  private endFrame(frame: SubFrameState, end: FrameEnd, at: number): void {
    const { ending, skipped, undoable, reused } = end;
    const round = this.task(frame.parent)?.errors.length ?? 0;
    frame.end = { ending, skipped, undoable, reused, at, round };
    for (const step of frame.steps.keys()) {
      for (const role of ROLES) this.cancel({ frame: frame.id, step, role }, at);
    }
    this.tally(frame.parent, ending.status, 1);
    if (this.lean && ending.status === 'succeeded' && !undoable) this.forget(frame);
  }

  private forget(frame: SubFrameState): void {
    for (const step of frame.steps.values()) for (const inner of framesOf(step)) this.forget(inner);
    if (frame.earlier) this.forget(frame.earlier);
    frame.steps = NO_STEPS;
    frame.input = frame.earlier = undefined;
    this.frames.delete(frame.id);
  }
}
