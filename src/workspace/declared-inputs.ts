import type { Flow } from '../flow/definition.ts';
import { declaredSchema } from '../flow/inputs.ts';
import { isObject, sameJson, withKey, type Json, type JsonObject } from '../flow/json.ts';
import { valueAt } from '../flow/path.ts';
import type { FlowDocument } from './flow-document.ts';
import type { FlowFields } from './flow-records.ts';
import { renameInputUses } from './input-uses.ts';

/* A flow's input, declared field by field in its JSON Schema. */

/** The types that a form offers, and what each means in the schema. */
const TYPES = {
  any: {},
  text: { type: 'string' },
  number: { type: 'number' },
  integer: { type: 'integer' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date' },
  choice: { enum: [] },
  list: { type: 'array' },
  object: { type: 'object' },
  file: { format: 'file' },
} satisfies Record<string, JsonObject>;

export type InputType = keyof typeof TYPES;

export function typeOfInput({ type, format, enum: choices }: JsonObject): InputType {
  if (format === 'file') return 'file';
  if (Array.isArray(choices)) return 'choice';
  if (type === 'string') return format === 'date' ? 'date' : 'text';
  const [name = 'any'] =
    Object.entries(TYPES).find(([, each]) => 'type' in each && each.type === type) ?? [];
  return name as InputType;
}

/** Keeps what describes the field. Its default and its bounds were for the old type. */
export function withType({ title, description }: JsonObject, type: InputType): JsonObject {
  return withKey(withKey(TYPES[type], 'title', title), 'description', description);
}

function withValueAt(value: Json | undefined, [key, ...rest]: string[], next: Json): JsonObject {
  const inner = rest.length > 0 ? withValueAt(valueAt(value, [key ?? '']), rest, next) : next;
  return withKey(value, key ?? '', inner);
}

interface Declared {
  properties: JsonObject;
  required: string[];
}

/** Writes to where the schema stands: a Stepflow file may keep it under `schemas`. */
function redeclared(fields: FlowFields, change: (now: Declared) => Declared): FlowFields {
  const inSchemas = [['properties', 'input'], ['input']].find(
    (path) => !fields.inputSchema && isObject(valueAt(fields.schemas, path)),
  );
  const schema = inSchemas
    ? (valueAt(fields.schemas, inSchemas) as JsonObject)
    : fields.inputSchema;
  const { properties, required, ...rest } = schema ?? { type: 'object' };
  const next = change({
    properties: isObject(properties) ? properties : {},
    required: Array.isArray(required) ? required.filter((name) => typeof name === 'string') : [],
  });
  const written = withKey(
    { ...schema, ...rest, properties: next.properties },
    'required',
    next.required.length > 0 ? [...new Set(next.required)] : undefined,
  );
  if (inSchemas) return { ...fields, schemas: withValueAt(fields.schemas, inSchemas, written) };
  const saysNothing = sameJson(written, { type: 'object', properties: {} });
  return { ...fields, inputSchema: saysNothing ? undefined : written };
}

export function isDeclared(flow: Flow, name: string): boolean {
  return valueAt(declaredSchema(flow, 'input'), ['properties', name]) !== undefined;
}

export function declareInput(
  flow: FlowDocument,
  name: string,
  { schema, required: isRequired }: { schema?: JsonObject; required?: boolean },
): void {
  flow.updateFields((fields) =>
    redeclared(fields, ({ properties, required }) => ({
      properties: withKey(properties, name, schema ?? valueAt(properties, [name]) ?? {}),
      required: isRequired
        ? [...required, name]
        : required.filter((each) => each !== name || isRequired === undefined),
    })),
  );
}

export function undeclareInput(flow: FlowDocument, name: string): void {
  flow.updateFields((fields) =>
    redeclared(fields, ({ properties, required }) => ({
      properties: withKey(properties, name, undefined),
      required: required.filter((each) => each !== name),
    })),
  );
}

/** Renames a field of the input, in its declaration and wherever the flow uses it. */
export function renameInput(flow: FlowDocument, from: string, to: string): void {
  const rename = (name: string) => (name === from ? to : name);
  flow.together(() => {
    renameInputUses(flow, from, to);
    if (!isDeclared(flow.snapshot.flow, from)) return;
    flow.updateFields((fields) =>
      redeclared(fields, ({ properties, required }) => ({
        properties: Object.fromEntries(
          Object.entries(properties).map(([name, schema]) => [rename(name), schema]),
        ),
        required: required.map(rename),
      })),
    );
  });
}
