import type { Flow } from '../flow/definition.ts';
import { downstreamOf } from '../flow/graph.ts';
import { sameJson } from '../flow/json.ts';
import { framesOf, type FrameState, type SubFrameState } from './frame-state.ts';
import type { FrameEnd, RunEvent, StepId, TaskId } from './journal.ts';
import { idempotencyKeyOf } from './keys.ts';
import type { RunState } from './run-state.ts';
import { resultOf, type StepState, type TaskState } from './step-state.ts';
import type { Task } from './task.ts';

/** An earlier pass through the same flow. */
interface Layer {
  state: FrameState;
  frame?: number;
  nonce: string;
  /** The step from which the run after this one was asked to do everything anew. */
  anewFrom?: string;
}

const isCompensated = ({ compensate }: StepState) => compensate?.status === 'succeeded';

/** Whether any work of a pass that went well was undone afterwards. */
function isUndone({ failure, steps }: SubFrameState): boolean {
  return !failure && [...steps.values()].some((step) => isCompensated(step) || hasUndone(step));
}

const hasUndone = (step: StepState) => framesOf(step).some(isUndone);

/**
 * What earlier runs, or earlier attempts of a loop, did in the place of one pass, newest first.
 * A finished step keeps its result, unless it or a step before it was undone or is asked for anew.
 */
export class Precedent {
  private readonly layers: (Layer & { stale: Set<string> })[];

  constructor(layers: readonly Layer[], flow: Flow) {
    this.layers = layers.map((layer) => {
      const steps = [...layer.state.steps];
      const undone = steps.filter(([, step]) => isCompensated(step)).map(([id]) => id);
      if (layer.anewFrom !== undefined) undone.push(layer.anewFrom);
      // Such a loop runs again, but keeps the items that still stand.
      const partly = steps.filter(([, step]) => hasUndone(step)).map(([id]) => id);
      const stale = new Set([...undone, ...downstreamOf([...undone, ...partly], flow.steps)]);
      return { ...layer, stale };
    });
  }

  /** `lineage` has the run that this one follows, then the one that that followed, and so on. */
  static ofRun(run: RunState, lineage: readonly RunState[], flow: Flow): Precedent | undefined {
    const layers = lineage.map((state, at) => ({
      state,
      nonce: state.header.nonce,
      anewFrom: (lineage[at - 1] ?? run).header.from?.step,
    }));
    return layers.length > 0 ? new Precedent(layers, flow) : undefined;
  }

  /** The entry by which a step keeps what it had, if it may. A condition is always asked anew. */
  keep(id: StepId): RunEvent | undefined {
    const step = this.history(id.step).find(
      (each) => each.step.skipped === undefined || each.step.passes,
    )?.step;
    if (step?.passes)
      return { type: 'step.skipped', ...id, reason: step.skipped ?? '', passes: true };
    const output = resultOf(step);
    if (!step || !output || hasUndone(step)) return undefined;
    return { type: 'step.reused', ...id, output, stops: step.stops };
  }

  /** The earlier tries at a task that is about to be tried again. */
  tasks({ step: name, role }: TaskId): { state: TaskState; key: string; nonce: string }[] {
    return this.history(name).flatMap(({ step, layer: { nonce, frame } }) => {
      const state = step[role];
      if (!state) return [];
      return [
        { state, nonce, key: state.key ?? idempotencyKeyOf(nonce, { frame, step: name, role }) },
      ];
    });
  }

  private history(id: string): { step: StepState; layer: Layer }[] {
    const cut = this.layers.findIndex(({ stale }) => stale.has(id));
    return this.layers.slice(0, cut < 0 ? undefined : cut).flatMap((layer) => {
      const step = layer.state.steps.get(id);
      return step ? [{ step, layer }] : [];
    });
  }
}

/** The passes that had this one's index and input before it, and the end of one that still stands. */
export function earlierPasses(task: Task, pass: SubFrameState) {
  const layers: (Layer & { state: SubFrameState })[] = [];
  const add = (first: SubFrameState | undefined, nonce: string) => {
    for (let state = first; state; state = state.earlier)
      layers.push({ state, frame: state.id, nonce });
  };
  add(pass.earlier, task.run.state.header.nonce);
  for (const { state, nonce } of task.frame.precedent?.tasks(task.id) ?? []) {
    const other = state.body?.frames[pass.index];
    // A lean state no longer knows a pass's input, but the task's own input decides that.
    const isSame = other?.input
      ? sameJson(other.input, pass.input)
      : sameJson(state.input, task.state?.input);
    if (isSame) add(other, nonce);
  }

  const latest = layers[0]?.state;
  const { ending, skipped } = latest?.end ?? {};
  const stands = latest && ending?.status === 'succeeded' && !isUndone(latest);
  const finished: FrameEnd | undefined = stands ? { ending, skipped } : undefined;
  return { layers, finished };
}

export function passPrecedent(task: Task, pass: SubFrameState, flow: Flow): Precedent | undefined {
  const { layers } = earlierPasses(task, pass);
  return layers.length > 0 ? new Precedent(layers, flow) : undefined;
}
