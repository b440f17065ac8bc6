import { checkFlow } from '../flow/check.ts';
import { operationsOf } from '../flow/graph.ts';
import { own, type Path } from '../flow/json.ts';
import type { Problem } from '../flow/problems.ts';
import { calledBy } from '../flow/sub-flows.ts';
import { branchProblems } from './branches.ts';
import { calleeNamed, linkedFlow, namesReached } from './calls.ts';
import type { FlowDocument } from './flow-document.ts';

export interface FlowProblem extends Problem {
  /** Where to mend it, if that is in another flow of the workspace. `path` is in the step. */
  inside?: { flow: string; card?: string; path: Path };
}

const OUT_OF_REACH = new Map([
  ['trashed', 'which is in the trash. Restore it, or choose another.'],
  ['ambiguous', 'but several flows have that name. Rename all but one.'],
]);

/**
 * All that keeps a flow of a workspace from running. What is wrong in a flow that it calls is laid
 * at each step that leads there.
 */
export function flowProblems(document: FlowDocument): FlowProblem[] {
  const { workspace, catalogue, snapshot } = document;
  const { flow, flowKeys } = linkedFlow(document);
  const labels = workspace.outline.flows.map(({ label }) => label);
  const calls = flow.steps.flatMap((step, index) =>
    operationsOf(step).flatMap(({ operation, path: inStep }) => {
      const called = calledBy(operation, catalogue);
      if (!called) return [];
      const path: Path = ['steps', index, ...inStep, ...called.path];
      const alone = { id: step.id, component: operation.component, input: operation.input };
      return [{ id: step.id, path, names: namesReached([alone], flow, catalogue) }];
    }),
  );

  const unreachable = calls.flatMap(({ id, path, names }) =>
    [...names].flatMap((name) => {
      const isHeld = own(flow.flows ?? {}, name) !== undefined;
      const why = isHeld ? undefined : OUT_OF_REACH.get(calleeNamed(workspace, name).is);
      return why ? [{ path, message: `Step "${id}" calls "${name}", ${why}` }] : [];
    }),
  );

  function placed(problem: Problem): FlowProblem[] {
    const [top, name, part, index, ...inStep] = problem.path;
    if (top !== 'flows' || typeof name !== 'string') return [problem];
    const key = own(flowKeys, name);
    const callee = typeof key === 'string' ? workspace.flow(key) : undefined;
    const cards = part === 'steps' && callee ? [...callee.snapshot.steps.keys()] : [];
    const inside = callee && { flow: callee.key, card: cards[Number(index)], path: inStep };
    // A flow that calls itself already shows its own problems.
    if (callee === document) return [];
    const leading = calls.filter(({ names }) => names.has(name));
    return leading.length > 0
      ? leading.map(({ path }) => ({ ...problem, path, inside }))
      : [problem];
  }

  const inCallees = Object.entries(flowKeys).flatMap(([name, key]) => {
    const callee = workspace.flow(key);
    return (callee ? branchProblems(callee.snapshot) : []).map(({ path, message }) => ({
      path: ['flows', name, ...path],
      message: `In the flow "${name}": ${message}`,
    }));
  });
  return [
    ...[...checkFlow(flow, catalogue, labels), ...inCallees].flatMap(placed),
    ...unreachable,
    ...branchProblems(snapshot),
  ];
}
