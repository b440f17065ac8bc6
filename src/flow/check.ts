import type { z } from 'zod';
import { misspeltReferences, referenceFault } from './check-references.ts';
import { misplacedSecrets, strandedSecrets } from './check-secrets.ts';
import { checkSubFlows } from './check-sub-flows.ts';
import { checkVariants } from './check-variants.ts';
import { flowSchema, isLazy, type Flow, type Operation, type Step } from './definition.ts';
import { operationsOf, sortSteps, valuesOf } from './graph.ts';
import { checkAgainst, type Issue } from './issues.ts';
import type { Json, Path } from './json.ts';
import { problemFrom, type Problem } from './problems.ts';
import { referencesIn, stepsNamed } from './references.ts';
import { member } from './script.ts';
import type { SecretUse } from './secrets.ts';
import type { Calls } from './sub-flows.ts';
import { didYouMean } from './suggest.ts';

/** All that checking needs to know about the kinds of step. */
export type Signatures = ReadonlyMap<
  string,
  { input: z.ZodType; calls?: Calls; secrets?: SecretUse }
>;

const OUTSIDE =
  ' That step is outside this flow. Pass its result in through the "variables" of the calling step, and use it as a $variable.';

const startsWith = (path: Path, prefix: Path) => prefix.every((key, at) => path[at] === key);

/** Whether an issue may go away once the reference at this path has its value. */
function isHiddenBy(reference: Path, { path, code }: Issue): boolean {
  // A key is wrong whatever its value turns out to be.
  if (code === 'unrecognized_keys') return startsWith(path.slice(0, -1), reference);
  return startsWith(path, reference) || (code === 'invalid_union' && startsWith(reference, path));
}

/** JavaScript reads `steps.my-step` as a subtraction, and so as a use of the step "my". */
function hintAtBrackets(id: string, ids: Iterable<string>): string {
  const meant = [...ids].find((other) => other.startsWith(`${id}-`));
  return meant === undefined ? '' : ` In an expression, write ${member('steps', meant)}.`;
}

/**
 * Everything that keeps a flow from running and can be known without running it. `callable` are
 * the flows that it may call by name, besides those in its own `flows`.
 */
export function checkFlow(
  flow: Flow,
  signatures: Signatures,
  callable: readonly string[] = [],
  /** The steps of the flow that it is written in, which it cannot see. */
  outside: readonly string[] = [],
): Problem[] {
  const problems: Problem[] = [];
  const positions = new Map(flow.steps.map((step, at) => [step.id, at] as const).reverse());
  const complain = (path: Path, complaint: string) =>
    problems.push(problemFrom({ path, complaint }, flow));

  function checkTarget(id: string, path: Path, subject: string, inScript = false) {
    if (positions.has(id)) return;
    const hint =
      (outside.includes(id) && OUTSIDE) ||
      (inScript && hintAtBrackets(id, positions.keys())) ||
      didYouMean(id, positions.keys()) ||
      ' No step has that id.';
    problems.push({ path, message: `${subject} refers to "${id}".${hint}` });
  }

  function checkValue(value: Json | undefined, path: Path, subject: string) {
    for (const found of referencesIn(value, path)) {
      const fault = referenceFault(found);
      if (fault) complain(found.path, fault);
      for (const id of fault ? [] : stepsNamed(found.reference)) {
        checkTarget(id, found.path, subject, found.kind !== '$step');
      }
    }
    if (isLazy(flow)) return;
    for (const typo of misspeltReferences(value, path)) complain(typo.path, typo.complaint);
  }

  function checkOperation({ component, input }: Operation, path: Path, subject: string) {
    const signature = signatures.get(component);
    if (!signature) {
      const hint = didYouMean(component, signatures.keys());
      const message = `${subject} uses "${component}", which is not a known component.${hint}`;
      problems.push({ path: [...path, 'component'], message });
      return;
    }
    for (const fault of misplacedSecrets({ component, input }, signature.secrets))
      complain([...path, 'input', ...fault.path], fault.complaint);
    const checked = checkAgainst(signature.input, input ?? {});
    if ('value' in checked) return;
    // What a reference stands for is checked when the step runs.
    const unknowable = referencesIn(input).map((found) => found.path);
    for (const issue of checked.issues) {
      const hidden = unknowable.some((at) => isHiddenBy(at, issue));
      if (!hidden) complain([...path, 'input', ...issue.path], issue.complaint);
    }
  }

  function checkStep(step: Step, index: number) {
    const path = ['steps', index];
    const subject = `Step "${step.id}"`;
    if (positions.get(step.id) !== index) {
      const message = `Two steps have the id "${step.id}". Give each its own.`;
      problems.push({ path: [...path, 'id'], message });
    }
    for (const part of operationsOf(step))
      checkOperation(part.operation, [...path, ...part.path], subject);
    if (step.status && signatures.get(step.status.component)?.calls) {
      complain([...path, 'status', 'component'], 'must be a plain step, not one that runs a flow');
    }
    for (const part of valuesOf(step)) checkValue(part.value, [...path, ...part.path], subject);
    for (const fault of strandedSecrets(step.when))
      complain([...path, 'when', ...fault.path], fault.complaint);
    step.after?.forEach((id, at) => checkTarget(id, [...path, 'after', at], subject));
  }

  const shape = checkAgainst(flowSchema, flow as Json);
  if ('issues' in shape) for (const issue of shape.issues) complain(issue.path, issue.complaint);
  flow.steps.forEach(checkStep);
  checkValue(flow.output, ['output'], 'The output');
  for (const fault of strandedSecrets(flow.output))
    complain(['output', ...fault.path], fault.complaint);

  for (const ring of sortSteps(flow.steps).cycles) {
    const [first = ''] = ring;
    const chain = [...ring, first].map((id) => `"${id}"`).join(' needs ');
    const message = `Step "${first}" is in a cycle: ${chain}. Remove one of those wires.`;
    problems.push({ path: ['steps', positions.get(first) ?? 0], message });
  }
  // The rest takes the flow's shape for granted, which a merge of edits may have spoilt.
  if ('issues' in shape) return problems;
  const names = [...Object.keys(flow.flows ?? {}), ...callable];
  const checkInner = (inner: Flow) =>
    checkFlow(inner, signatures, names, [...positions.keys(), ...outside]);
  return [
    ...problems,
    ...checkVariants(flow),
    ...checkSubFlows(flow, signatures, names, checkInner),
  ];
}
