import { fieldOf, fits, productOf } from '../engine/fields.ts';
import type { Catalogue } from '../engine/step-type.ts';
import type { Step } from '../flow/definition.ts';
import { downstreamOf, sourcesOf } from '../flow/graph.ts';
import { isObject, type Json, type JsonObject } from '../flow/json.ts';
import { referenceKind } from '../flow/references.ts';

/* What drawing and cutting a wire mean for the step at its end. */

/** The field that a wire from `source` would feed. Undefined if it could only set the order. */
export function fieldFedBy(source: Step, target: Step, catalogue: Catalogue): string | undefined {
  const type = catalogue.get(target.component);
  if (!type?.wire || referenceKind(target.input)) return undefined;
  return fits(catalogue.get(source.component), fieldOf(type, type.wire) ?? {})
    ? type.wire
    : undefined;
}

/** The steps that can be wired to a target without making a cycle. */
export function possibleSources(target: Step | undefined, steps: Step[]): Step[] {
  if (!target) return steps;
  const later = downstreamOf([target.id], steps);
  return steps.filter(({ id }) => id !== target.id && !later.has(id));
}

export function makesSomething(step: Step, catalogue: Catalogue): boolean {
  const type = catalogue.get(step.component);
  return !type || productOf(type) !== 'nothing';
}

export function withWireFrom(target: Step, source: Step, catalogue: Catalogue): Step {
  if (sourcesOf(target).includes(source.id)) return target;
  const type = catalogue.get(target.component);
  const field = fieldFedBy(source, target, catalogue);
  if (!type || field === undefined) {
    return { ...target, after: [...new Set([...(target.after ?? []), source.id])] };
  }
  const input = isObject(target.input) ? target.input : {};
  const path = catalogue.get(source.component)?.payload;
  const takesOne = fieldOf(type, field)?.editor !== undefined;
  const value = takesOne
    ? { $step: source.id, ...(path && { path }) }
    : withSource(input[field], source.id);
  return { ...target, input: { ...input, [field]: value } };
}

/** A second wire into a free-form value makes it an object with a key for each, losing neither. */
function withSource(value: Json | undefined, id: string): Json {
  const wire = { $step: id };
  if (value === undefined || value === null) return wire;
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
  return {
    ...step,
    input: withoutSource(step.input, isCut),
    when: withoutSource(step.when, isCut),
    after: step.after?.filter((id) => !isCut(id)),
  };
}
