import type { Step } from '../flow/definition.ts';
import { sortSteps } from '../flow/graph.ts';
import { loadBody } from './body.ts';
import { carryOut } from './carry-out.ts';
import { framesOf, isUndoable } from './frame-state.ts';
import type { Frame } from './frame.ts';
import { resolveInput } from './secrets/input.ts';
import type { StepState } from './step-state.ts';
import { Task } from './task.ts';

/** A run undoes only what it did itself, and so not a result that it kept from another. */
const didItsWork = ({ main, fallback }: StepState = {}) =>
  (fallback ?? main)?.status === 'succeeded';

export function hasWorkToUndo({ flow, state }: Frame): boolean {
  return flow.steps.some(({ id, compensate }) => {
    const step = state.steps.get(id) ?? {};
    return (compensate !== undefined && didItsWork(step)) || framesOf(step).some(isUndoable);
  });
}

/** Dependants first, and a loop's items from the last. One that fails is recorded, and the rest still run. */
export async function compensate(frame: Frame): Promise<void> {
  for (const step of sortSteps(frame.flow.steps).order.reverse()) {
    const undo = step.compensate;
    if (undo && didItsWork(frame.state.steps.get(step.id))) {
      const task = new Task(frame, step, 'compensate', undo);
      await carryOut(task, () => resolveInput(undo, task.type.secrets, frame.settledScope));
    }
    await compensatePasses(frame, step);
  }
}

async function compensatePasses(frame: Frame, step: Step): Promise<void> {
  const { main, fallback } = frame.state.steps.get(step.id) ?? {};
  for (const body of [fallback?.body, main?.body]) {
    const passes = body?.frames.filter((pass) => pass !== undefined).filter(isUndoable) ?? [];
    if (!body || passes.length === 0) continue;
    const loaded = await loadBody(frame, body);
    for (const pass of passes.reverse()) {
      const { stopped } = frame.run;
      if (stopped.aborted) return;
      const inner = await loaded.frameOf(pass, { stopped, halted: stopped });
      await compensate(inner).finally(() => inner.dispose());
    }
  }
}
