import { z } from 'zod';
import type { Json, JsonObject } from '../flow/json.ts';
import { valueAt } from '../flow/path.ts';
import type { FieldHints, StepType } from './step-type.ts';

/** The part of JSON Schema from which forms and the step reference are made. */
export interface FieldSchema extends FieldHints {
  title?: string;
  description?: string;
  type?: string | string[];
  enum?: Json[];
  anyOf?: FieldSchema[];
  default?: Json;
  items?: FieldSchema;
  properties?: Record<string, FieldSchema>;
  additionalProperties?: FieldSchema | boolean;
  required?: string[];
}

const schemas = new WeakMap<StepType, FieldSchema>();

export function inputSchemaOf(type: StepType): FieldSchema {
  const schema = schemas.get(type) ?? (z.toJSONSchema(type.input, { io: 'input' }) as FieldSchema);
  schemas.set(type, schema);
  return schema;
}

export function fieldOf(type: StepType, name: string): FieldSchema | undefined {
  return inputSchemaOf(type).properties?.[name];
}

/** Whether a field of an object has no use, given the fields beside it. */
export function isHiddenIn(object: JsonObject, schema: FieldSchema, { hiddenWhen }: FieldSchema) {
  if (!hiddenWhen) return false;
  const { field, values } = hiddenWhen;
  const value = object[field] ?? schema.properties?.[field]?.default ?? '';
  return values.some((each) => each === value);
}

/** A field's schema in the shape that the rest of the input gives it. */
export function shapedIn(input: Json | undefined, field: FieldSchema): FieldSchema {
  const choice = field.shapedBy && valueAt(input, [field.shapedBy.field]);
  return typeof choice === 'string' ? { ...field, ...field.shapedBy?.shapes[choice] } : field;
}

/** What a step gives to the wires that leave it. */
export function productOf({ output }: StepType): 'table' | 'file' | 'nothing' | 'value' {
  const editor = output.meta()?.editor;
  if (editor === 'table' || editor === 'file') return editor;
  return output instanceof z.ZodNull ? 'nothing' : 'value';
}

/** The tables of a result that has several, each with its key and title. */
export function partsOf(type: StepType | undefined): [string, string][] {
  if (!(type?.output instanceof z.ZodObject) || productOf(type) !== 'value') return [];
  return Object.entries(type.output.shape as Record<string, z.ZodType>).flatMap(([key, part]) => {
    const { editor, title = key } = part.meta() ?? {};
    return editor === 'table' ? [[key, title]] : [];
  });
}

/** Whether a step's result can stand in a field. A plain value may turn out to be anything. */
export function fits(source: StepType | undefined, { editor, wired }: FieldSchema): boolean {
  const product = source ? productOf(source) : 'value';
  if (product === 'nothing' || (product === 'file' && wired === 'items')) return false;
  if (editor === 'file' && partsOf(source).length > 0) return false;
  return product === 'value' || (editor !== 'table' && editor !== 'file') || editor === product;
}
