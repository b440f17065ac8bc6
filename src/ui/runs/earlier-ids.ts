import type { Flow } from '../../flow/definition.ts';
import { renameInStep } from '../../flow/graph.ts';
import { renameSteps } from '../../flow/references.ts';
import { freeName } from '../../workspace/keys.ts';

/**
 * A flow with the ids that its steps had in an earlier run. The engine knows a step by its id
 * alone, so only under that id does it keep its result, finished items and idempotency key.
 * `idThen` gives undefined for a step that is new.
 */
export function withEarlierIds(flow: Flow, idThen: (id: string) => string | undefined) {
  const earlier = new Set(flow.steps.flatMap(({ id }) => idThen(id) ?? []));
  const taken = new Set([...earlier, ...flow.steps.map(({ id }) => id)]);
  /** The id in the run of each step that has another on the canvas. */
  const renamed = new Map<string, string>();
  for (const { id } of flow.steps) {
    // A new step that took the id of a renamed one must not take its past too.
    const then = idThen(id) ?? (earlier.has(id) ? freeName(id, taken) : id);
    taken.add(then);
    if (then !== id) renamed.set(id, then);
  }
  if (renamed.size === 0) return { flow, renamed };

  const rename = (id: string) => renamed.get(id) ?? id;
  const steps = flow.steps.map((step) => ({ ...renameInStep(step, rename), id: rename(step.id) }));
  const output = flow.output === undefined ? {} : { output: renameSteps(flow.output, rename) };
  return { flow: { ...flow, steps, ...output }, renamed };
}
