import type { Flow } from '../flow/definition.ts';
import { downstreamOf } from '../flow/graph.ts';
import { sameJson } from '../flow/json.ts';
import { framesOf, type FrameState, type SubFrameState } from './frame-state.ts';
import type { FrameEnd, RunEvent, RunHeader, StepId, TaskId } from './journal.ts';
import { idempotencyKeyOf } from './keys.ts';
import type { RunState } from './run-state.ts';
import { resultOf, type StepState } from './step-state.ts';
import type { Task } from './task.ts';

/** An earlier pass through the same flow. */
interface Layer {
  state: FrameState;
  frame?: number;
  nonce: string;
  /** The step from which the run after this one was asked to do everything anew. */
  anewFrom?: string;
  /** The run after this one was asked to try again the items that loops went on past. */
  failedItems?: boolean;
}

const isCompensated = ({ compensate }: StepState) => compensate?.status === 'succeeded';

/** Whether a pass no longer stands as it ended: work in it was undone, or is wanted again. */
function isDue({ failure, steps }: SubFrameState, failedItems = false): boolean {
  if (failure) return failedItems;
  return [...steps.values()].some((step) => isCompensated(step) || hasDue(step, failedItems));
}

const hasDue = (step: StepState | undefined, failedItems?: boolean): boolean =>
  step !== undefined && framesOf(step).some((pass) => isDue(pass, failedItems));

/**
 * What earlier runs, or earlier attempts of a loop, did in the place of one pass, newest first.
 * A finished step keeps its result, unless it or a step before it was undone or is asked for anew.
 */
export class Precedent {
  /** A step among `partly` runs again, but keeps the passes that still stand. */
  private readonly layers: (Layer & { stale: Set<string>; partly: Set<string> })[];

  constructor(layers: readonly Layer[], flow: Flow) {
    this.layers = layers.map((layer, at) => {
      const steps = [...layer.state.steps];
      const undone = steps.filter(([, step]) => isCompensated(step)).map(([id]) => id);
      if (layer.anewFrom !== undefined) undone.push(layer.anewFrom);
      // The passes of a loop that was kept are in the run that made them.
      const origin = (id: string) =>
        layers
          .slice(at)
          .map(({ state }) => state.steps.get(id))
          .find((step) => step && !step.reused);
      const partly = steps.map(([id]) => id).filter((id) => hasDue(origin(id), layer.failedItems));
      const stale = new Set([...undone, ...downstreamOf([...undone, ...partly], flow.steps)]);
      return { ...layer, stale, partly: new Set(partly) };
    });
  }

  /** `lineage` has the run that `from` names, then the one that that followed, and so on. */
  static ofRun(from: RunHeader['from'], lineage: readonly RunState[], flow: Flow): Precedent {
    const layers = lineage.map((state, at) => {
      const { step, failedItems } = (at === 0 ? from : lineage[at - 1]?.header.from) ?? {};
      return { state, nonce: state.header.nonce, anewFrom: step, failedItems };
    });
    return new Precedent(layers, flow);
  }

  /** The entry by which a step keeps what it had, if it may. A condition is always asked anew. */
  keep(id: StepId): RunEvent | undefined {
    const { step, layer } =
      this.history(id.step).find(({ step }) => step.skipped === undefined || step.passes) ?? {};
    if (step?.passes)
      return { type: 'step.skipped', ...id, reason: step.skipped ?? '', passes: true };
    const output = resultOf(step);
    if (!step || !output || layer?.partly.has(id.step)) return undefined;
    return { type: 'step.reused', ...id, output, stops: step.stops };
  }

  /** The earlier tries at a task that is about to be tried again. */
  tasks({ step: name, role }: TaskId) {
    let failedItems = false;
    return this.history(name).flatMap(({ step, layer }) => {
      const { nonce, frame } = layer;
      const state = step[role];
      failedItems ||= layer.failedItems ?? false;
      if (!state) return [];
      const key = state.key ?? idempotencyKeyOf(nonce, { frame, step: name, role });
      return [{ state, nonce, key, failedItems }];
    });
  }

  private history(id: string) {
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
  const add = (first: SubFrameState | undefined, nonce: string, failedItems?: boolean) => {
    for (let state = first; state; state = state.earlier)
      layers.push({ state, frame: state.id, nonce, failedItems });
  };
  add(pass.earlier, task.run.state.header.nonce);
  for (const { state, nonce, failedItems } of task.frame.precedent?.tasks(task.id) ?? []) {
    const other = state.body?.frames[pass.index];
    // A lean state no longer knows a pass's input, but the task's own input decides that.
    const isSame = other?.input
      ? sameJson(other.input, pass.input)
      : sameJson(state.input, task.state?.input);
    if (isSame) add(other, nonce, failedItems);
  }

  const latest = layers[0]?.state;
  const { ending, skipped } = latest?.end ?? {};
  const stands = latest && ending?.status === 'succeeded' && !isDue(latest, layers[0]?.failedItems);
  const finished: FrameEnd | undefined = stands ? { ending, skipped } : undefined;
  return { layers, finished };
}

export function passPrecedent(task: Task, pass: SubFrameState, flow: Flow): Precedent | undefined {
  const { layers } = earlierPasses(task, pass);
  return layers.length > 0 ? new Precedent(layers, flow) : undefined;
}
