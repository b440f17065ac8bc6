import { fieldOf, productOf } from '../engine/fields.ts';
import type { StepType } from '../engine/step-type.ts';
import type { Step } from '../flow/definition.ts';
import { parametersOf } from '../flow/inputs.ts';
import { isObject, sameJson } from '../flow/json.ts';
import { valueAt } from '../flow/path.ts';
import type { Point } from '../flow/positions.ts';
import { branchesOf, onBranch } from './branches.ts';
import { callsTo } from './calls.ts';
import { connect, disconnect, extendOutput, outletOf, type Outlet } from './drawing.ts';
import type { FlowDocument } from './flow-document.ts';
import { INPUT_CARD } from './flow-reader.ts';
import { freeName } from './keys.ts';
import { freeSpot, heightWith, nextTo, placeAfter, placesOf } from './placement.ts';
import { fedWith, fieldFedBy, makesSomething, readsInputFile, withWireFrom } from './wiring.ts';

/** Adds a step of a type, wired from `after` if that makes sense. Returns its key. */
export function insertStep(
  flow: FlowDocument,
  type: StepType,
  at: Point,
  after: string | Outlet = '',
): string {
  return flow.together(() => {
    const outlet = outletOf(flow, after);
    const step = newStep(flow, type, outlet);
    // In line behind a step that does not feed it, a second source would seem wired from that.
    const isSource = readsInputFile(step, flow.catalogue) && !step.after && !step.when;
    const isInLine = sameJson(at, placeAfter(flow.snapshot, outlet.card));
    const place = (isSource && isInLine && placeAfter(flow.snapshot, INPUT_CARD)) || at;
    const height = heightWith(branchesOf(step, flow.catalogue));
    const key = flow.addStep(step, freeSpot(flow.snapshot, place, height));
    extendOutput(flow, key);
    return key;
  });
}

function newStep(flow: FlowDocument, type: StepType, { card: after, branch }: Outlet): Step {
  const { snapshot, catalogue } = flow;
  // An expression would read a hyphen in an id as a minus.
  const id = type.name.replace(/.*\//, '').replaceAll('-', '_');
  let step: Step = { id, component: type.name, input: type.initial };
  const source = snapshot.steps.get(after);
  if (source && branch !== undefined) return onBranchOf(flow, source, branch, step);
  const isItem = after === INPUT_CARD && callsTo(flow).length > 0;
  if (isItem) return fedWith(step, { $input: '$' }, 'input', catalogue);
  const isFed = source && fieldFedBy(source, step, catalogue) !== undefined;
  if (!isFed && type.wire !== undefined && fieldOf(type, type.wire)?.editor === 'file') {
    // A step that starts from a file gets an input of its own to put the file in.
    const taken = new Set(parametersOf(snapshot.flow, 'input').map(({ name }) => name));
    step = {
      ...step,
      input: { ...type.initial, [type.wire]: { $input: freeName('file', taken) } },
    };
    // After a table it is a second source. Only a wait is there to be waited for.
    if (source && makesSomething(source, catalogue)) return step;
  }
  return source ? withWireFrom(step, source, catalogue) : step;
}

/** A new step on a branch most likely works on what the switch looked at, if that is a whole result. */
function onBranchOf(
  { snapshot, catalogue }: FlowDocument,
  source: Step,
  branch: string,
  step: Step,
): Step {
  const placed = { ...step, when: onBranch(source.id, branch) };
  const value = valueAt(source.input, [catalogue.get(source.component)?.wire ?? '']);
  if (sameJson(value, { $input: '$' })) return fedWith(placed, { $input: '$' }, 'input', catalogue);
  const origin = snapshot.flow.steps.find(({ id }) => sameJson(value, { $step: id }));
  const isFed = origin && fieldFedBy(origin, step, catalogue) !== undefined;
  return isFed ? withWireFrom(placed, origin, catalogue) : placed;
}

/** The key of the step whose whole table a Code step is given, if there is one. */
export function tableGivenToCode({ snapshot, catalogue }: FlowDocument, key: string) {
  const step = snapshot.steps.get(key);
  const data = step?.component === '/code' ? valueAt(step.input, ['data']) : undefined;
  const id = isObject(data) && data.path === undefined ? data.$step : undefined;
  const source = typeof id === 'string' ? snapshot.names.keyOf(id) : undefined;
  const type = catalogue.get(snapshot.steps.get(source ?? '')?.component ?? '');
  return type && productOf(type) === 'table' ? source : undefined;
}

/** Puts a /table/rows step on the wire from a table to a Code step. */
export function insertRowsBefore(flow: FlowDocument, key: string): void {
  const [table, type] = [tableGivenToCode(flow, key), flow.catalogue.get('/table/rows')];
  const place = placesOf(flow.snapshot).get(key);
  if (table === undefined || !type || !place) return;
  flow.together(() => {
    flow.move([[key, freeSpot(flow.snapshot, nextTo(place))]]);
    const rows = flow.addStep(newStep(flow, type, { card: table }), place);
    disconnect(flow, table, key);
    connect(flow, rows, key);
  });
}
