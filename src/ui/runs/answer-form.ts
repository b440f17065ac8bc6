import { misfits } from '../../flow/json-schema.ts';
import { isObject, type Json, type JsonObject } from '../../flow/json.ts';
import { fitsNumber } from '../../tables/exact-json.ts';

/** What is in each control, by the field's name. */
export type Typed = ReadonlyMap<string, string | boolean>;

export interface AskedField {
  name: string;
  label: string;
  kind: 'text' | 'number' | 'boolean' | 'date' | 'choice';
  options: string[];
  required: boolean;
  schema: JsonObject;
}

function kindOf({ type, format, enum: options }: JsonObject): AskedField['kind'] {
  if (Array.isArray(options)) return 'choice';
  if (type === 'number' || type === 'boolean') return type;
  return format === 'date' ? 'date' : 'text';
}

export function fieldsOf({ properties, required }: JsonObject = {}): AskedField[] {
  return Object.entries(isObject(properties) ? properties : {}).map(([name, given]) => {
    const schema = isObject(given) ? given : {};
    return {
      name,
      schema,
      label: (typeof schema.title === 'string' && schema.title) || name,
      kind: kindOf(schema),
      options: [schema.enum ?? []].flat().filter((option) => typeof option === 'string'),
      required: Array.isArray(required) && required.includes(name),
    };
  });
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function read(field: AskedField, typed: string | boolean = ''): { value?: Json; fault?: string } {
  const { kind, required, schema } = field;
  if (kind === 'boolean' || typeof typed === 'boolean') return { value: typed === true };
  const text = typed.trim();
  if (text === '' && !required) return {};
  if (text === '') return { fault: kind === 'choice' ? 'Choose one.' : 'Fill this in.' };
  if (kind === 'number' && !NUMBER.test(text)) return { fault: 'Type a number, such as 1250.5.' };
  if (kind === 'number' && !fitsNumber(text))
    return { fault: 'A number cannot hold that many digits.' };
  const value = kind === 'number' ? Number(text) : typed;
  return { value, fault: misfits(schema, value, 'It')[0] };
}

/** The values of an answer, and what is wrong with each field that has a fault. */
export function readAnswer(fields: AskedField[], typed: Typed = new Map()) {
  const values: [string, Json][] = [];
  const faults = new Map<string, string>();
  for (const field of fields) {
    const { value, fault } = read(field, typed.get(field.name));
    if (fault !== undefined) faults.set(field.name, fault);
    else if (value !== undefined) values.push([field.name, value]);
  }
  return { values: Object.fromEntries(values), faults };
}
