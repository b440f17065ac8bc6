import { framesOf } from '../../engine/frame-state.ts';
import { Precedent } from '../../engine/precedent.ts';
import type { RunState } from '../../engine/run-state.ts';
import { ABANDONED, type StepState, type TaskState } from '../../engine/step-state.ts';
import type { Flow } from '../../flow/definition.ts';
import { sortSteps } from '../../flow/graph.ts';
import { sameJson } from '../../flow/json.ts';

export interface Restart {
  /** The run to go on from, then the one that that went on from, and so on. */
  lineage: RunState[];
  /** The flow that the first of them ran. */
  before: Flow;
  /** With the ids that its steps had then. */
  flow: Flow;
  /** This step and all that depend on it are done anew. */
  step?: string;
  /** The items that loops went on past are tried again. */
  failedItems?: boolean;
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
export function planRestart({ lineage, before, flow, ...from }: Restart): RestartPlan {
  const precedent = Precedent.ofRun(from, lineage, flow);
  const frozen = new Map(before.steps.map((each) => [each.id, each]));

  const plan: RestartPlan = { kept: [], edited: [], anew: [], partly: [], repeated: [] };
  for (const each of sortSteps(flow.steps).order) {
    const { id } = each;
    if (precedent.keep({ step: id })) {
      plan.kept.push(id);
      if (!sameJson(each, frozen.get(id))) plan.edited.push(id);
      continue;
    }
    plan.anew.push(id);
    const isPartly = precedent.tasks({ step: id, role: 'main' }).some(({ state }) => state.body);
    if (isPartly) plan.partly.push(id);
    const last = lineage.map(({ steps }) => steps.get(id)).find((past) => past?.main);
    if (last && (isPartly ? wasCutOff : leftItsMark)(last)) plan.repeated.push(id);
  }
  return plan;
}
