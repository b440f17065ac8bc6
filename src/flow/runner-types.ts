import type { Issue } from './issues.ts';
import { isObject, mapValues, typeName, type Json, type JsonObject, type Path } from './json.ts';
import { didYouMean } from './suggest.ts';

export type Complain = (issue: Omit<Issue, 'code'>) => void;

const whole = (minimum?: number, maximum?: number): JsonObject => ({
  type: 'integer',
  ...(minimum !== undefined && { minimum }),
  ...(maximum !== undefined && { maximum }),
});

/** The names that Go and JSON give to types, with the JSON that Go's encoder makes of each. */
const NAMED: [string, JsonObject][] = [
  ['string []byte', { type: 'string' }],
  ['bool boolean', { type: 'boolean' }],
  ['int integer int64 time.duration', whole()],
  ['uint uint64', whole(0)],
  ['int8', whole(-128, 127)],
  ['int16', whole(-32_768, 32_767)],
  ['int32 rune', whole(-(2 ** 31), 2 ** 31 - 1)],
  ['uint8 byte', whole(0, 255)],
  ['uint16', whole(0, 65_535)],
  ['uint32', whole(0, 2 ** 32 - 1)],
  ['number float float32 float64 double', { type: 'number' }],
  ['time.time', { type: 'string', format: 'date-time' }],
  ['object map', { type: 'object' }],
  ['array list', { type: 'array' }],
  ['null', { type: 'null' }],
  ['any interface{} json.rawmessage', {}],
];
const SCHEMAS = new Map(
  NAMED.flatMap(([names, schema]) => names.split(' ').map((name) => [name, schema] as const)),
);
const LONGEST_NAME = 200;

function orNull(schema: JsonObject): JsonObject {
  const { type } = schema;
  return typeof type === 'string' && type !== 'null' ? { ...schema, type: [type, 'null'] } : schema;
}

/** The schema of a type such as `[]*int`, or the part of it that is not a type. */
function schemaOfName(name: string): JsonObject | string {
  const known = SCHEMAS.get(name.toLowerCase());
  if (known) return { ...known };
  const around = (inner: string, wrap: (schema: JsonObject) => JsonObject) => {
    const schema = schemaOfName(inner);
    return typeof schema === 'string' ? schema : wrap(schema);
  };
  const listOf = (items: JsonObject) => ({ type: 'array', items });
  const map = /^map\[(?:string|u?int\d*)\]/i.exec(name)?.[0];

  if (name.startsWith('*')) return around(name.slice(1), orNull);
  if (name.startsWith('[]')) return around(name.slice(2), listOf);
  if (map) {
    return around(name.slice(map.length), (values) => ({
      type: 'object',
      additionalProperties: values,
    }));
  }
  return name.endsWith('[]') ? around(name.slice(0, -2), listOf) : name;
}

function schemaOfType(type: Json, path: Path, complain: Complain): JsonObject {
  if (isObject(type)) return schemaOfFields(type, path, complain);
  if (Array.isArray(type) && type.length === 1) {
    return { type: 'array', items: schemaOfType(type[0] ?? null, [...path, 0], complain) };
  }
  if (typeof type !== 'string' || type.length > LONGEST_NAME) {
    const complaint = `must name a type, such as "string" or "[]int", but is ${typeName(type)}`;
    complain({ path, complaint });
    return {};
  }
  const schema = schemaOfName(type.replace(/\s/g, ''));
  if (typeof schema !== 'string') return schema;
  const hint =
    didYouMean(schema, SCHEMAS.keys()) ||
    ' Use string, int, float64, bool, any, []T, map[string]T, *T or an object of fields.';
  complain({ path, complaint: `has the type "${type}", which is not known.${hint}` });
  return {};
}

/** The JSON Schema of `{ name: type }`. Only a pointer, `*T`, may be left out. */
export function schemaOfFields(fields: JsonObject, path: Path, complain: Complain): JsonObject {
  const required = Object.entries(fields)
    .filter(([, type]) => typeof type !== 'string' || !type.trimStart().startsWith('*'))
    .map(([name]) => name);
  return {
    type: 'object',
    properties: mapValues(fields, (type, name) => schemaOfType(type, [...path, name], complain)),
    ...(required.length > 0 && { required }),
  };
}
