import type { Body, Failure, FrameEnd, TaskId, VariantChoice } from './journal.ts';
import type { StepState } from './step-state.ts';
import type { Stored } from './stored.ts';

/** One pass through a flow: the run's own, a call, or one item of a loop. */
export interface FrameState {
  readonly steps: Map<string, StepState>;
  /** The first failure that nothing recovered from. No new step starts after it. */
  failure?: Failure;
}

export interface SubFrameState extends FrameState {
  steps: Map<string, StepState>;
  readonly id: number;
  readonly parent: TaskId;
  readonly index: number;
  readonly startedAt: number;
  readonly variant?: VariantChoice;
  /** A lean state forgets it, with the steps, once the pass has succeeded. */
  input?: Stored;
  /** The pass at this index that failed in an earlier attempt of the parent. */
  earlier?: SubFrameState;
  /** `round` is how often the parent had failed by then. */
  end?: FrameEnd & { at: number; round: number };
}

export interface BodyState extends Body {
  /** By index. It is shared by every state of its task, and changes in place. */
  readonly frames: (SubFrameState | undefined)[];
  readonly succeeded: number;
  readonly failed: number;
}

/** The passes that a step made, in their order. Its compensation's are not among them. */
export function framesOf({ main, fallback }: StepState): SubFrameState[] {
  const all = [...(main?.body?.frames ?? []), ...(fallback?.body?.frames ?? [])];
  return all.filter((frame) => frame !== undefined);
}

/** Whether it may have finished steps to compensate. One that failed has seen to its own. */
export const isUndoable = ({ end }: SubFrameState): boolean => !end || end.undoable === true;

export const taskKey = ({ frame = 0, step, role }: TaskId): string => `${frame}:${role}:${step}`;

export const taskIdOf = ({ frame, step, role }: TaskId): TaskId => ({ frame, step, role });
