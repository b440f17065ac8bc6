import { fieldOf, fits, productOf, type FieldSchema } from '../engine/fields.ts';
import type { Catalogue, StepType } from '../engine/step-type.ts';
import type { Operation, Step } from '../flow/definition.ts';
import { downstreamOf, sourcesOf } from '../flow/graph.ts';
import { isObject, sameJson, withKey, type Json, type JsonObject } from '../flow/json.ts';
import { valueAt } from '../flow/path.ts';
import { referenceKind, stepsUsed } from '../flow/references.ts';

/* What drawing and cutting a wire mean for the step at its end. */

/** Of two fields for wires, the first that is free, or else the second. */
function wiredField({ wire, secondWire }: StepType, { input }: Step): string | undefined {
  const present = valueAt(input, [wire ?? '']);
  const isFree = present === undefined || sameJson(present, { $step: '' });
  return isFree ? wire : (secondWire ?? wire);
}

/** The field that a wire from `source` would feed. Undefined if it could only set the order. */
export function fieldFedBy(source: Step, target: Step, catalogue: Catalogue): string | undefined {
  const type = catalogue.get(target.component);
  const field = type && wiredField(type, target);
  if (!field || referenceKind(target.input) || !makesSomething(source, catalogue)) return undefined;
  const schema = fieldOf(type, field) ?? {};
  const taker = schema.items?.editor === 'table' ? schema.items : schema;
  return fits(catalogue.get(source.component), taker) ? field : undefined;
}

/** The steps that can be wired to a target without making a cycle. */
export function possibleSources(target: Step | undefined, steps: Step[]): Step[] {
  if (!target) return steps;
  const later = downstreamOf([target.id], steps);
  return steps.filter(({ id }) => id !== target.id && !later.has(id));
}

/** False for a step that is there to be waited for, such as an approval. */
export function makesSomething(step: Step, catalogue: Catalogue): boolean {
  const type = catalogue.get(step.component);
  return !type || (productOf(type) !== 'nothing' && !type.output.meta()?.verdict);
}

export function withWireFrom(target: Step, source: Step, catalogue: Catalogue): Step {
  if (stepsUsed(target.input).includes(source.id)) return target;
  const field = fieldFedBy(source, target, catalogue);
  const type = catalogue.get(target.component);
  if (!type || field === undefined) {
    if (sourcesOf(target).includes(source.id)) return target;
    return { ...target, after: [...new Set([...(target.after ?? []), source.id])] };
  }
  const schema = fieldOf(type, field) ?? {};
  const path =
    takesOne(schema) && type.joins !== field ? catalogue.get(source.component)?.payload : undefined;
  return fedWith(target, { $step: source.id, ...(path && { path }) }, source.id, catalogue);
}

const takesOne = ({ editor, wired, type }: FieldSchema) =>
  editor !== undefined || wired === 'items' || type !== undefined;

/** Puts a reference into the field that wires feed. `name` tells it from others in there. */
export function fedWith(target: Step, wire: JsonObject, name: string, catalogue: Catalogue): Step {
  const type = catalogue.get(target.component);
  const field = type && wiredField(type, target);
  if (!field) return target;
  const present = valueAt(target.input, [field]);
  const value = Array.isArray(type.initial?.[field])
    ? [...[present ?? []].flat(), wire]
    : takesOne(fieldOf(type, field) ?? {})
      ? wire
      : withSource(present, wire, name);
  return { ...target, input: withKey(target.input, field, value) };
}

/** A second wire into a free-form value makes it an object with a key for each, losing neither. */
function withSource(value: Json | undefined, wire: JsonObject, id: string): Json {
  if (value === undefined || value === null || sameJson(value, wire)) return wire;
  if (isObject(value) && !referenceKind(value)) return { ...value, [id]: wire };
  const name = isObject(value) && typeof value.$step === 'string' ? value.$step : 'value';
  return { [name === id ? 'value' : name]: value, [id]: wire };
}

/** Removes `$step` references. Those inside an expression are the author's to remove. */
export function withoutSource(
  value: Json | undefined,
  isCut: (id: string) => boolean,
): Json | undefined {
  if (Array.isArray(value)) {
    return value.map((item) => withoutSource(item, isCut)).filter((item) => item !== undefined);
  }
  if (!isObject(value)) return value;
  if (referenceKind(value))
    return typeof value.$step === 'string' && isCut(value.$step) ? undefined : value;
  const entries = Object.entries(value).map(([key, item]) => [key, withoutSource(item, isCut)]);
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined)) as JsonObject;
}

export function withoutWiresFrom(step: Step, isCut: (id: string) => boolean): Step {
  const inOperation = <T extends Operation>(operation: T) =>
    withKey(operation, 'input', withoutSource(operation.input, isCut)) as T;
  return {
    ...step,
    input: withoutSource(step.input, isCut),
    when: withoutSource(step.when, isCut),
    status: step.status && inOperation(step.status),
    onError: step.onError?.action === 'fallback' ? inOperation(step.onError) : step.onError,
    compensate: step.compensate && inOperation(step.compensate),
    after: step.after?.filter((id) => !isCut(id)),
  };
}

/** Whether a step starts from a file that the run is given. */
export function readsInputFile({ component, input }: Step, catalogue: Catalogue): boolean {
  const type = catalogue.get(component);
  const takesFile = type?.wire !== undefined && fieldOf(type, type.wire)?.editor === 'file';
  return takesFile && valueAt(input, [type.wire ?? '', '$input']) !== undefined;
}
