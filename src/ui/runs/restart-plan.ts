import { framesOf } from '../../engine/frame-state.ts';
import { Precedent } from '../../engine/precedent.ts';
import type { RunState } from '../../engine/run-state.ts';
import { ABANDONED, type StepState, type TaskState } from '../../engine/step-state.ts';
import type { Stored } from '../../engine/stored.ts';
import type { Flow } from '../../flow/definition.ts';
import { renameInStep, sortSteps } from '../../flow/graph.ts';
import { sameJson } from '../../flow/json.ts';

export interface Restart {
  /** The run to go on from, then the one that that went on from, and so on. */
  lineage: RunState[];
  /** The flow that the first of them ran. */
  before: Flow;
  flow: Flow;
  /** The earlier id of each step that has been renamed since. */
  formerIds: ReadonlyMap<string, string>;
  /** This step and all that depend on it are done anew. */
  step?: string;
}

/** Each list holds step ids, in an order in which they could run. */
export interface RestartPlan {
  kept: string[];
  /** Kept, although they have been edited since. */
  edited: string[];
  anew: string[];
  /** Loops and calls among `anew` that keep what they had finished. */
  partly: string[];
  /** Those among `anew` whose outside effects may happen a second time. */
  repeated: string[];
  /** The results of renamed steps, which the engine would not find by their ids. */
  carried: Map<string, Stored>;
}

const wasAborted = (task: TaskState) =>
  task.status === 'cancelled' || (task.status === 'failed' && task.error.code === ABANDONED);

/** Whether the step did something outside that still stands, or was cut off while it might have. */
function leftItsMark(step: StepState): boolean {
  if (step.compensate?.status === 'succeeded') return false;
  const acted = [step.main, step.fallback].some(
    (task) => task && task.effects !== 'none' && (task.status === 'succeeded' || wasAborted(task)),
  );
  return acted || marksInside(step).length > 0;
}

const marksInside = (step: StepState) =>
  framesOf(step).filter(({ steps }) => [...steps.values()].some(leftItsMark));

/** Whether a request was under way at a cancel or a timeout, at any depth. */
function wasCutOff(step: StepState): boolean {
  if (step.main?.effects === 'once' && wasAborted(step.main)) return true;
  return framesOf(step).some(({ steps }) => [...steps.values()].some(wasCutOff));
}

/** Says beforehand what a run that goes on from an earlier one will do, by the engine's own rule. */
export function planRestart({ lineage, before, flow, formerIds, step }: Restart): RestartPlan {
  const former = (id: string) => formerIds.get(id) ?? id;
  const precedentOf = (steps: Flow['steps'], from: string | undefined) => {
    const layers = lineage.map((state, at) => ({
      state,
      nonce: state.header.nonce,
      anewFrom: at === 0 ? from : lineage[at - 1]?.header.from?.step,
    }));
    return new Precedent(layers, { ...flow, steps });
  };
  const asBefore = new Map(
    flow.steps.map((each) => [each.id, { ...renameInStep(each, former), id: former(each.id) }]),
  );
  const byId = precedentOf(flow.steps, step);
  const byFormerId = precedentOf([...asBefore.values()], step && former(step));
  const frozen = new Map(before.steps.map((each) => [each.id, each]));

  const plan: RestartPlan = {
    kept: [],
    edited: [],
    anew: [],
    partly: [],
    repeated: [],
    carried: new Map(),
  };
  for (const { id } of sortSteps(flow.steps).order) {
    const renamed = formerIds.has(id) ? byFormerId.keep({ step: former(id) }) : undefined;
    if (renamed?.type === 'step.reused' && renamed.stops === undefined)
      plan.carried.set(id, renamed.output);
    if (plan.carried.has(id) || byId.keep({ step: id })) {
      plan.kept.push(id);
      if (!sameJson(asBefore.get(id), frozen.get(former(id)))) plan.edited.push(id);
      continue;
    }
    plan.anew.push(id);
    const isPartly = byId.tasks({ step: id, role: 'main' }).some(({ state }) => state.body);
    if (isPartly) plan.partly.push(id);
    const last = lineage.map(({ steps }) => steps.get(former(id))).find((past) => past?.main);
    if (last && (isPartly ? wasCutOff : leftItsMark)(last)) plan.repeated.push(id);
  }
  return plan;
}
