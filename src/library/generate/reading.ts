import { z } from 'zod';
import type { Flow, Operation } from '../../flow/definition.ts';
import { readFlowFile } from '../../flow/file.ts';
import { operationsOf } from '../../flow/graph.ts';
import { InvalidFlowError } from '../../flow/problems.ts';
import { innerFlowsOf, missingFlows } from '../../flow/sub-flows.ts';
import { didYouMean } from '../../flow/suggest.ts';
import { catalogue } from '../../steps/catalogue.ts';

/** An operation whose component Millrace does not have, and the flow that it stands in. */
export interface OwnUse {
  operation: Operation;
  within: Flow;
}

/** The uses of each component that a program could register, by its name. */
export function ownComponentsOf(flow: Flow): Map<string, OwnUse[]> {
  const found = new Map<string, OwnUse[]>();
  const flows = [flow];
  for (const within of flows) {
    flows.push(...innerFlowsOf(within, catalogue));
    for (const { operation } of within.steps.flatMap(operationsOf)) {
      const { component } = operation;
      if (catalogue.has(component) || !/^\/\S+$/.test(component)) continue;
      found.set(component, [...(found.get(component) ?? []), { operation, within }]);
    }
  }
  return found;
}

/**
 * Reads a flow that a program will complete with components and other flows. `notes` says what
 * those are, since a misspelt name looks just the same. Throws an `InvalidFlowError`.
 */
export function readIncompleteFlow(bytes: Uint8Array): { flow: Flow; notes: string[] } {
  const callable = (flow: Flow) => missingFlows(flow, catalogue);
  const own = [...ownComponentsOf(readFlowFile(bytes, catalogue).flow).keys()];
  const anything = own.map((name) => [name, { input: z.unknown() }] as const);
  const signatures = new Map<string, { input: z.ZodType }>([...catalogue, ...anything]);
  const { flow, problems } = readFlowFile(bytes, signatures, callable);
  if (problems.length > 0) throw new InvalidFlowError(problems);

  const notes = [
    ...own.map(
      (name) =>
        `"${name}" is not built in, so it needs a handler.${didYouMean(name, catalogue.keys())}`,
    ),
    ...callable(flow).map((name) => `The flow calls "${name}". Register that on the same engine.`),
  ];
  return { flow, notes };
}
