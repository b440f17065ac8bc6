import { isLazy, type Flow } from '../../flow/definition.ts';
import { dependenciesOf } from '../../flow/graph.ts';
import { isObject } from '../../flow/json.ts';
import { InvalidFlowError } from '../../flow/problems.ts';
import { didYouMean } from '../../flow/suggest.ts';
import type { StepPlacement } from '../options.ts';
import type { AnyStep, ComponentStep } from '../types.ts';
import { isComponentStep } from './check-definition.ts';

/** A registered workflow or flow, as far as edits need it. No edit changes what it is given. */
export interface Editable {
  steps: readonly AnyStep[];
  flow: Flow;
  /** A step without `after` follows the one before it. */
  isChain: boolean;
}

function indexOf({ steps }: Editable, key: string): number {
  const keys = steps.map((step) => step.key);
  if (keys.includes(key)) return keys.indexOf(key);
  const message = `It has no step "${key}".${didYouMean(key, keys)}`;
  throw new InvalidFlowError([{ path: ['steps'], message }]);
}

const wiresOf = ({ flow }: Editable, at: number) =>
  flow.steps.slice(at, at + 1).flatMap(dependenciesOf);
const orderOf = ({ flow }: Editable, at: number) => flow.steps[at]?.after ?? [];
const listed = (keys: string | string[] | undefined) => (keys === undefined ? keys : [keys].flat());

function checkIsObject(step: unknown): void {
  if (isObject(step)) return;
  throw new InvalidFlowError([{ path: ['steps'], message: 'A step must be an object.' }]);
}

/** A copy that keeps the methods of a step which is an instance of a class. */
function amended(step: AnyStep, changes: Partial<ComponentStep>): AnyStep {
  const blank = Object.create(Object.getPrototypeOf(step) as object | null) as object;
  return Object.assign(blank, step, changes);
}

export function withStep(target: Editable, step: AnyStep, placement: StepPlacement): AnyStep[] {
  checkIsObject(step);
  const { steps, isChain, flow } = target;
  const after = listed(placement.after);
  const earlier = (after ?? []).map((key) => indexOf(target, key));
  const later = (listed(placement.before) ?? []).map((key) => indexOf(target, key));
  const isPlaced = (after ?? step.after) !== undefined;
  const fallsIn = !isPlaced && later.length > 0;
  const at =
    earlier.length > 0 ? Math.max(...earlier) + 1 : fallsIn ? Math.min(...later) : steps.length;

  // A link of a chain stays implicit, so that a later edit can come in between.
  const isLink = isChain && (fallsIn ? !steps[at]?.after : after?.length === 1 && !step.after);
  const own = fallsIn ? wiresOf(target, at) : [...(step.after ?? []), ...(after ?? [])];
  const added = amended(step, {
    ...((isPlaced || fallsIn) && !isLink && { after: own }),
    // A Stepflow file runs only what its output needs, and nothing needs a new step.
    ...(isLazy(flow) && { mustExecute: true }),
  });
  const follows = (index: number) => isChain && index === at && !steps[index]?.after;
  return steps
    .map((each, index) =>
      later.includes(index) && !follows(index)
        ? amended(each, { after: [...orderOf(target, index), step.key] })
        : each,
    )
    .toSpliced(at, 0, added);
}

/** The new step takes the old one's place and, unless it names others, the steps that it follows. */
export function withReplacement(target: Editable, key: string, step: AnyStep): AnyStep[] {
  const at = indexOf(target, key);
  checkIsObject(step);
  const named = target.steps[at]?.after;
  // A function has no references by which it would wait for the results that the old step used.
  const needsWires = !isComponentStep(step) && (named !== undefined || !target.isChain);
  const after = step.after ?? (needsWires ? wiresOf(target, at) : named);
  return rewired(target.steps, key, [step.key]).with(at, after ? amended(step, { after }) : step);
}

/** Steps that followed it now follow what it followed. */
export function withoutStep(target: Editable, key: string): AnyStep[] {
  const at = indexOf(target, key);
  const wires = wiresOf(target, at);
  const steps = rewired(target.steps, key, wires);
  const next = steps[at + 1];
  if (target.isChain && next && !next.after && steps[at]?.after) {
    steps[at + 1] = amended(next, { after: wires });
  }
  return steps.toSpliced(at, 1);
}

function rewired(steps: readonly AnyStep[], from: string, to: string[]): AnyStep[] {
  return steps.map((step) => {
    if (!step.after?.includes(from)) return step;
    const after = step.after.flatMap((key) => (key === from ? to : key));
    return amended(step, { after: [...new Set(after)] });
  });
}
