import { isLazy, type Flow, type Operation } from '../../flow/definition.ts';
import { operationsOf } from '../../flow/graph.ts';
import { variablesOf } from '../../flow/inputs.ts';
import { takesAnyVariable } from '../../flow/variable-use.ts';
import type { Issue } from '../../flow/issues.ts';
import { isObject, own, type JsonObject } from '../../flow/json.ts';
import { calledBy, readSubFlow, type Callers } from '../../flow/sub-flows.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { afterName } from '../step-address.ts';
import type { TestCase } from './cases.ts';

/** The keys of a case under which steps are named by their addresses. */
export const BY_STEP = ['mocks', 'answers', 'steps'] as const;

/** How deep to look for what a misspelt address may have meant. */
const SUGGESTION_DEPTH = 3;

interface Part {
  name: string;
  /** What the flow that it runs has. `unknown` if only a run can tell which flow that is. */
  inner: () => Part[] | 'unknown';
}

function partsOf(flow: Flow, callers: Callers, around: JsonObject = {}): Part[] {
  const flows = { ...around, ...flow.flows };
  function innerOf(operation: Operation) {
    const called = calledBy(operation, callers);
    if (!called) return callers.get(operation.component)?.calls ? 'unknown' : [];
    const { value, isLiteral } = called;
    const inner = typeof value === 'string' ? own(flows, value) : isLiteral && value;
    const outer = typeof value !== 'string' && called.calls.standalone ? undefined : flow;
    return isObject(inner) ? partsOf(readSubFlow(inner, outer), callers, flows) : 'unknown';
  }
  return flow.steps.flatMap((step) =>
    operationsOf(step).map(({ path: [key], operation }) => ({
      name: key === undefined ? step.id : `${step.id}:${key === 'onError' ? 'fallback' : key}`,
      inner: () => innerOf(operation),
    })),
  );
}

function lookUp(address: string, parts: Part[]): 'found' | 'unknown' | undefined {
  for (const { name, inner } of parts) {
    const after = afterName(address, name);
    if (!after) continue;
    if (after.rest === undefined && after.item === undefined) return 'found';
    if (after.rest === undefined || after.item === 0) continue;
    const within = inner();
    const verdict = within === 'unknown' ? within : lookUp(after.rest, within);
    if (verdict) return verdict;
  }
  return undefined;
}

function addressesIn(parts: Part[] | 'unknown', depth: number): string[] {
  if (parts === 'unknown') return [];
  return parts.flatMap(({ name, inner }) => [
    name,
    ...(depth > 1 ? addressesIn(inner(), depth - 1) : []).map((each) => `${name}/${each}`),
  ]);
}

/** Also finds the step that was named without the loop around it. */
export function suggestAddress(address: string, known: string[]): string {
  const plain = address.replace(/#\d+(?=\/|$)/g, '');
  const deeper = known.find((each) => each.endsWith(`/${plain}`));
  if (known.includes(plain)) return ' Items count from 1, and go before a step: "loop#1/step".';
  return deeper === undefined ? didYouMean(plain, known) : ` Did you mean "${deeper}"?`;
}

/** Whether an address leads into a flow that is only known once the run has got there. */
export const isUncheckable = (address: string, flow: Flow, callers: Callers) =>
  lookUp(address, partsOf(flow, callers)) === 'unknown';

/** A misspelt mock would let the real step run, so every name in a case must be the flow's. */
export function misnamed(test: TestCase, flow: Flow, callers: Callers): Omit<Issue, 'code'>[] {
  const parts = partsOf(flow, callers);
  const steps = BY_STEP.flatMap((key) =>
    Object.keys(test[key])
      .filter((address) => !lookUp(address, parts))
      .map((address) => ({
        path: [key, address],
        complaint: `names no step.${suggestAddress(address, addressesIn(parts, SUGGESTION_DEPTH))}`,
      })),
  );

  const known = variablesOf(flow, callers).map(({ name }) => name);
  const isOpen = isLazy(flow) || known.length === 0 || takesAnyVariable(flow, callers);
  const variables = Object.keys(test.variables ?? {})
    .filter((name) => !isOpen && !known.includes(name))
    .map((name) => ({
      path: ['variables', name],
      complaint: `is not a variable of the flow.${didYouMean(name, known)}`,
    }));

  const variants = (flow.variants ?? []).map(({ name }) => name);
  const { variant } = test;
  if (variant === undefined || variants.includes(variant)) return [...steps, ...variables];
  const complaint = `is none of the flow's variants.${didYouMean(variant, variants)}`;
  return [...steps, ...variables, { path: ['variant'], complaint }];
}
