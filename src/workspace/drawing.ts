import { fieldOf, productOf } from '../engine/fields.ts';
import type { StepType } from '../engine/step-type.ts';
import type { Step } from '../flow/definition.ts';
import { dependenciesOf, downstreamOf } from '../flow/graph.ts';
import { parametersOf } from '../flow/inputs.ts';
import { isObject, sameJson, withKey } from '../flow/json.ts';
import { valueAt } from '../flow/path.ts';
import type { Point } from '../flow/positions.ts';
import { stepsUsed } from '../flow/references.ts';
import type { FlowDocument } from './flow-document.ts';
import { INPUT_CARD, OUTPUT_CARD } from './flow-reader.ts';
import { freeName } from './keys.ts';
import { freeSpot, nextTo, placesOf } from './placement.ts';
import {
  fieldFedBy,
  makesSomething,
  withoutSource,
  withoutWiresFrom,
  withWireFrom,
} from './wiring.ts';

/* What people do on a canvas, as edits to a flow. Each undoes as one. Cards are named by key. */

/** Adds a step of a type, wired from the card `after` if that makes sense. Returns its key. */
export function insertStep(flow: FlowDocument, type: StepType, at: Point, after?: string): string {
  return flow.together(() => {
    const key = flow.addStep(newStep(flow, type, after), freeSpot(flow.snapshot, at));
    extendOutput(flow, key);
    return key;
  });
}

function newStep({ snapshot, catalogue }: FlowDocument, type: StepType, after = ''): Step {
  let step: Step = { id: type.name.replace(/.*\//, ''), component: type.name, input: type.initial };
  const source = snapshot.steps.get(after);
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
    const rows = flow.addStep(newStep(flow, type, table), place);
    disconnect(flow, table, key);
    connect(flow, rows, key);
  });
}

/** The output follows the end of its chain as that grows, until someone makes it more than that. */
function extendOutput(flow: FlowDocument, key: string): void {
  const { steps, flow: current, positions } = flow.snapshot;
  const step = steps.get(key);
  if (!step || !makesSomething(step, flow.catalogue)) return;
  const { output } = current;
  const [source] = stepsUsed(output);
  const follows =
    source !== undefined &&
    sameJson(output, { $step: source }) &&
    downstreamOf([source], current.steps).has(step.id) &&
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
  if (!source || !target) return undefined;
  return source === target || downstreamOf([target.id], snapshot.flow.steps).has(source.id)
    ? `That wire would make a cycle: "${source.id}" already needs "${target.id}".`
    : undefined;
}

export function connect(flow: FlowDocument, from: string, to: string): void {
  const objection = objectionToWire(flow, from, to);
  if (objection) throw new Error(objection);
  const source = flow.snapshot.steps.get(from);
  const [first, ...others] = parametersOf(flow.snapshot.flow, 'input');
  const input = { $input: first && others.length === 0 ? first.name : '$' };

  flow.together(() => {
    if (to === OUTPUT_CARD) {
      flow.updateFields((fields) => ({ ...fields, output: source ? { $step: source.id } : input }));
    } else if (source) {
      flow.updateStep(to, (step) => withWireFrom(step, source, flow.catalogue));
      extendOutput(flow, to);
    } else {
      flow.updateStep(to, (step) => {
        const field = flow.catalogue.get(step.component)?.wire ?? '';
        return { ...step, input: withKey(step.input, field, input) };
      });
    }
  });
}

/** Returns false if the wire is still there, because an expression names its source. */
export function disconnect(flow: FlowDocument, from: string, to: string): boolean {
  const id = flow.snapshot.steps.get(from)?.id;
  if (id === undefined) return true;
  const isCut = (each: string) => each === id;
  if (to === OUTPUT_CARD) {
    flow.updateFields((fields) => ({ ...fields, output: withoutSource(fields.output, isCut) }));
    return !stepsUsed(flow.snapshot.flow.output).includes(id);
  }
  flow.updateStep(to, (step) => withoutWiresFrom(step, isCut));
  const step = flow.snapshot.steps.get(to);
  return !step || !dependenciesOf(step).includes(id);
}
