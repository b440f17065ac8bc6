import { dependenciesOf, downstreamOf } from '../flow/graph.ts';
import { parametersOf } from '../flow/inputs.ts';
import { sameJson } from '../flow/json.ts';
import { stepsUsed } from '../flow/references.ts';
import { branchIn, freeBranch, onBranch } from './branches.ts';
import { callsTo } from './calls.ts';
import type { FlowDocument } from './flow-document.ts';
import { INPUT_CARD, OUTPUT_CARD } from './flow-reader.ts';
import { freeSpot, nextTo, placesOf } from './placement.ts';
import {
  fedWith,
  makesSomething,
  readsInputFile,
  withoutSource,
  withoutWiresFrom,
  withWireFrom,
} from './wiring.ts';

/* Drawing and cutting wires, as edits to a flow. Each undoes as one. Cards are named by key. */

/** Where a wire starts: at a card, or at one branch of a switch. */
export interface Outlet {
  card: string;
  /** A switch's first free branch, if left out. */
  branch?: string;
}

export const outletOf = ({ snapshot }: FlowDocument, from: string | Outlet): Outlet => {
  const { card, branch } = typeof from === 'string' ? { card: from, branch: undefined } : from;
  return { card, branch: branch ?? freeBranch(snapshot, card) };
};

/** The output follows the end of its chain as that grows, until someone makes it more than that. */
export function extendOutput(flow: FlowDocument, key: string): void {
  const { steps, flow: current, positions } = flow.snapshot;
  const step = steps.get(key);
  if (!step || !makesSomething(step, flow.catalogue)) return;
  const { output } = current;
  const [source] = stepsUsed(output);
  // Of several files, the one that was read first need not be the one that the work begins with.
  const isUnusedFile = (id: string) =>
    current.steps.some((each) => each.id === id && readsInputFile(each, flow.catalogue)) &&
    downstreamOf([id], current.steps).size === 0 &&
    stepsUsed(step.input).length > 0;
  const follows =
    source !== undefined &&
    sameJson(output, { $step: source }) &&
    (downstreamOf([source], current.steps).has(step.id) || isUnusedFile(source)) &&
    downstreamOf([step.id], current.steps).size === 0;
  if (output !== undefined && !follows) return;

  flow.updateFields((fields) => ({ ...fields, output: { $step: step.id } }));
  const place = placesOf(flow.snapshot).get(key);
  if (place && positions.has(OUTPUT_CARD))
    flow.move([[OUTPUT_CARD, freeSpot(flow.snapshot, nextTo(place))]]);
}

/** Why a wire cannot be drawn, if there is a reason. */
export function objectionToWire({ snapshot, catalogue }: FlowDocument, from: string, to: string) {
  const source = snapshot.steps.get(from);
  const target = snapshot.steps.get(to);
  if (from === INPUT_CARD && target && !catalogue.get(target.component)?.wire) {
    return `Choose in the form of "${target.id}" which field takes the input.`;
  }
  if (source && to === OUTPUT_CARD && snapshot.branches.has(from)) {
    return 'A branch leads to a step. To return whichever branch ran, join them with Merge.';
  }
  if (!source || !target) return undefined;
  if (
    snapshot.branches.has(from) &&
    target.when !== undefined &&
    !branchIn(snapshot, target.when)
  ) {
    return `"${target.id}" has a condition of its own. Set its "Only when" to "Always" first.`;
  }
  return source === target || downstreamOf([target.id], snapshot.flow.steps).has(source.id)
    ? `That wire would make a cycle: "${source.id}" already needs "${target.id}".`
    : undefined;
}

export function connect(flow: FlowDocument, outlet: string | Outlet, to: string): void {
  const { card: from, branch } = outletOf(flow, outlet);
  const objection = objectionToWire(flow, from, to);
  if (objection) throw new Error(objection);
  const source = flow.snapshot.steps.get(from);
  const [first, ...others] = parametersOf(flow.snapshot.flow, 'input');
  const input = {
    $input: first && others.length === 0 && callsTo(flow).length === 0 ? first.name : '$',
  };

  flow.together(() => {
    if (to === OUTPUT_CARD) {
      flow.updateFields((fields) => ({ ...fields, output: source ? { $step: source.id } : input }));
    } else if (source && branch !== undefined) {
      flow.updateStep(to, (step) => ({ ...step, when: onBranch(source.id, branch) }));
    } else if (source) {
      flow.updateStep(to, (step) => withWireFrom(step, source, flow.catalogue));
      extendOutput(flow, to);
    } else {
      flow.updateStep(to, (step) => fedWith(step, input, 'input', flow.catalogue));
    }
  });
}

/** Returns false if the wire is still there, because an expression names its source. */
export function disconnect(flow: FlowDocument, outlet: string | Outlet, to: string): boolean {
  const { card: from, branch } = typeof outlet === 'string' ? { card: outlet } : outlet;
  if (branch !== undefined) {
    flow.updateStep(to, (step) => ({ ...step, when: undefined }));
    return true;
  }
  const id = flow.snapshot.steps.get(from)?.id;
  if (id === undefined) return true;
  const isCut = (each: string) => each === id;
  if (to === OUTPUT_CARD) {
    flow.updateFields((fields) => ({ ...fields, output: withoutSource(fields.output, isCut) }));
    return !stepsUsed(flow.snapshot.flow.output).includes(id);
  }
  // The wire from a branch is one of its own.
  const when = flow.snapshot.steps.get(to)?.when;
  const isOnBranch = branchIn(flow.snapshot, when) !== undefined;
  flow.updateStep(to, (step) => ({
    ...withoutWiresFrom(step, isCut),
    ...(isOnBranch && { when }),
  }));
  const step = flow.snapshot.steps.get(to);
  return !step || !dependenciesOf(isOnBranch ? { ...step, when: undefined } : step).includes(id);
}
