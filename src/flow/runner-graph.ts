import type { Step } from './definition.ts';
import { downstreamOf, sortSteps } from './graph.ts';
import type { Problem } from './problems.ts';
import { didYouMean } from './suggest.ts';

export interface RunnerStep {
  name: string;
  isstart: boolean;
  next: string[];
}

/** For each step, those that name it in their `next`, in the file's order. */
export function predecessorsIn(steps: readonly RunnerStep[]): Map<string, string[]> {
  const before = new Map(steps.map(({ name }) => [name, [] as string[]]));
  for (const { name, next } of steps) for (const to of new Set(next)) before.get(to)?.push(name);
  return before;
}

function badNames(steps: readonly RunnerStep[]): Problem[] {
  const firstAt = new Map(steps.map(({ name }, at) => [name, at] as const).reverse());
  return steps.flatMap(({ name, next }, at) => {
    const unknown = next.flatMap((to, index) => {
      if (firstAt.has(to)) return [];
      const hint = didYouMean(to, firstAt.keys()) || ' No step has that name.';
      const message = `Step "${name}" has "${to}" in its "next".${hint}`;
      return [{ path: ['steps', at, 'next', index], message }];
    });
    if (firstAt.get(name) === at) return unknown;
    const message = `Two steps have the name "${name}". Give each its own.`;
    return [{ path: ['steps', at, 'name'], message }, ...unknown];
  });
}

function cycles(steps: readonly RunnerStep[], graph: Step[]): Problem[] {
  return sortSteps(graph).cycles.map(([first = '', ...others]) => {
    // The ring was walked against the direction of `next`.
    const ring = [first, ...others.reverse()];
    const at = steps.findIndex(({ name }) => name === ring.at(-1));
    const chain = [...ring, first].map((name) => `"${name}"`).join(' leads to ');
    return {
      path: ['steps', at, 'next', steps[at]?.next.indexOf(first) ?? 0],
      message: `The steps form a cycle: ${chain}. Take one of them out of a "next".`,
    };
  });
}

function badStarts(steps: readonly RunnerStep[], graph: Step[]): Problem[] {
  const starts = steps.filter(({ isstart }) => isstart).map(({ name }) => name);
  if (starts.length === 0) {
    return [{ path: ['steps'], message: 'No step starts the flow. Give one "isstart": true.' }];
  }
  const reached = downstreamOf(starts, graph);
  return steps.flatMap(({ name, isstart }, at) => {
    const [before] = graph[at]?.after ?? [];
    if (isstart && before !== undefined) {
      const message = `Step "${name}" starts the flow, and also follows "${before}". A step runs once, so choose one of the two.`;
      return [{ path: ['steps', at, 'isstart'], message }];
    }
    if (isstart || reached.has(name)) return [];
    const message = `Step "${name}" would never run. Put it in the "next" of a step that does, or give it "isstart": true.`;
    return [{ path: ['steps', at], message }];
  });
}

/** Only the first kind of fault that is found, since the later kinds mostly follow from it. */
export function checkGraph(steps: readonly RunnerStep[]): Problem[] {
  const names = badNames(steps);
  if (names.length > 0) return names;
  const graph = [...predecessorsIn(steps)].map(([id, after]) => ({ id, component: '', after }));
  const rings = cycles(steps, graph);
  return rings.length > 0 ? rings : badStarts(steps, graph);
}
