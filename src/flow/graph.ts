import type { Flow, Operation, Step } from './definition.ts';
import { withoutUndefined, type Json, type Path } from './json.ts';
import { renameSteps, stepsUsed } from './references.ts';

export function fallbackOf(step: Step): Operation | undefined {
  return step.onError?.action === 'fallback' ? step.onError : undefined;
}

export function operationsOf(step: Step): { path: Path; operation: Operation }[] {
  const others = { status: step.status, onError: fallbackOf(step), compensate: step.compensate };
  return [
    { path: [], operation: step },
    ...Object.entries(others).flatMap(([key, operation]) =>
      operation ? [{ path: [key], operation }] : [],
    ),
  ];
}

/** The parts of a step that may hold references. */
export function valuesOf(step: Step): { path: Path; value: Json | undefined }[] {
  return [
    { path: ['input'], value: step.input },
    { path: ['when'], value: step.when },
    { path: ['status', 'input'], value: step.status?.input },
    { path: ['onError', 'input'], value: fallbackOf(step)?.input },
    { path: ['compensate', 'input'], value: step.compensate?.input },
  ];
}

export function valuesOfFlow(flow: Flow): (Json | undefined)[] {
  return [...flow.steps.flatMap((step) => valuesOf(step).map(({ value }) => value)), flow.output];
}

/** The steps whose results this one uses. Its status check and compensation may use its own. */
export function sourcesOf(step: Step): string[] {
  const used = valuesOf(step).flatMap(({ path, value }) =>
    stepsUsed(value).filter(
      (id) => id !== step.id || (path[0] !== 'compensate' && path[0] !== 'status'),
    ),
  );
  return [...new Set(used)];
}

/** A step's wires are its references plus `after`, and nothing else. */
export function dependenciesOf(step: Step): string[] {
  return [...new Set([...sourcesOf(step), ...(step.after ?? [])])];
}

export function renameInStep(step: Step, rename: (id: string) => string): Step {
  const renamed = (value: Json | undefined) =>
    value === undefined ? undefined : renameSteps(value, rename);
  const inOperation = <T extends Operation>(operation: T): T =>
    withoutUndefined({ ...operation, input: renamed(operation.input) });

  return withoutUndefined({
    ...inOperation(step),
    after: step.after?.map(rename),
    when: renamed(step.when),
    status: step.status && inOperation(step.status),
    onError: step.onError?.action === 'fallback' ? inOperation(step.onError) : step.onError,
    compensate: step.compensate && inOperation(step.compensate),
  });
}

/** Every step that waits for one of these, directly or not. */
export function downstreamOf(ids: readonly string[], steps: readonly Step[]): Set<string> {
  const dependants = new Map(steps.map((step) => [step.id, [] as string[]]));
  for (const step of steps) {
    for (const source of dependenciesOf(step)) dependants.get(source)?.push(step.id);
  }
  const found = new Set(ids.flatMap((id) => dependants.get(id) ?? []));
  for (const step of found) for (const next of dependants.get(step) ?? []) found.add(next);
  return found;
}

/**
 * Orders steps so that each follows its dependencies, and reports the cycles that prevent it.
 * It keeps its own stack, since a chain may be longer than the call stack is deep.
 */
export function sortSteps(steps: readonly Step[]): { order: Step[]; cycles: string[][] } {
  const byId = new Map(steps.map((step) => [step.id, step]));
  const marks = new Map<Step, 'open' | 'done'>();
  const stack: { step: Step; unvisited: string[] }[] = [];
  const order: Step[] = [];
  const cycles: string[][] = [];
  const open = (step: Step) => {
    marks.set(step, 'open');
    stack.push({ step, unvisited: dependenciesOf(step).reverse() });
  };

  for (const root of steps) {
    if (!marks.has(root)) open(root);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const id = top.unvisited.pop();
      const next = id === undefined ? undefined : byId.get(id);
      if (id === undefined) {
        marks.set(top.step, 'done');
        order.push(top.step);
        stack.pop();
      } else if (next && !marks.has(next)) {
        open(next);
      } else if (next && marks.get(next) === 'open') {
        const ring = stack.slice(stack.findIndex(({ step }) => step === next));
        cycles.push(ring.map(({ step }) => step.id));
      }
    }
  }
  return { order, cycles };
}
