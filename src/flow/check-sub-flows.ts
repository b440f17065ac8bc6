import type { Flow } from './definition.ts';
import { operationsOf } from './graph.ts';
import { isObject, typeName, type Json, type Path } from './json.ts';
import { InvalidFlowError, type Problem } from './problems.ts';
import { referenceKind } from './references.ts';
import { calledBy, isFlowName, readSubFlow, type Callers } from './sub-flows.ts';
import { didYouMean } from './suggest.ts';

/** Checks the flows that a flow holds or calls. `names` are those that it may call. */
export function checkSubFlows(
  flow: Flow,
  callers: Callers,
  names: readonly string[],
  check: (inner: Flow) => Problem[],
): Problem[] {
  function problemsIn(value: Json | undefined, outer: Flow | undefined): Problem[] {
    if (!isObject(value)) return [{ path: [], message: `It is ${typeName(value)}, not a flow.` }];
    try {
      return check(readSubFlow(value, outer));
    } catch (error) {
      if (error instanceof InvalidFlowError) return error.problems;
      throw error;
    }
  }
  const within = (at: Path, place: string, problems: Problem[]) =>
    problems.map(({ path, message }) => ({
      path: [...at, ...path],
      message: `In ${place}: ${message}`,
    }));

  const called = flow.steps.flatMap((step, index) =>
    operationsOf(step).flatMap(({ operation, path: inStep }): Problem[] => {
      const given = calledBy(operation, callers);
      if (!given) return [];
      const { value, calls, isLiteral } = given;
      const path = ['steps', index, ...inStep, ...given.path];
      if (isFlowName(value) && !names.includes(value)) {
        const hint = didYouMean(value, names) || ' No flow has that name.';
        return [{ path, message: `Step "${step.id}" calls "${value}".${hint}` }];
      }
      if (!isObject(value)) return [];
      if (isLiteral) {
        const problems = problemsIn(value, calls.standalone ? undefined : flow);
        return within([...path, '$literal'], `the flow of step "${step.id}"`, problems);
      }
      if (referenceKind(value) || calls.standalone) return [];
      const message = `Step "${step.id}": put its flow under $literal. Otherwise the references in it are read as this flow's.`;
      return [{ path, message }];
    }),
  );
  const held = Object.entries(flow.flows ?? {}).flatMap(([name, value]) =>
    within(['flows', name], `the flow "${name}"`, problemsIn(value, flow)),
  );
  return [...called, ...held];
}
