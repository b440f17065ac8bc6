import { keysOf } from '../../flow/schema-complaints.ts';
import { isObject, mapValues, type Json, type JsonObject } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import { block, docComment, literal, pascalCase, propertyKey, type Names } from './source-text.ts';

const SIMPLE = new Map([
  ['string', 'string'],
  ['number', 'number'],
  ['integer', 'number'],
  ['boolean', 'boolean'],
  ['null', 'null'],
]);
const FILE = ['millrace.StoredFile', '{ name: string; text: string }'];

/** A type as the members of its union. No members is `never`. */
type Union = string[];

const ANYTHING: Union = ['unknown'];
const listIn = (value: Json | undefined) => (Array.isArray(value) ? value : []);
const printed = (union: Union) =>
  union.includes('unknown') ? 'unknown' : [...new Set(union)].join(' | ') || 'never';

/** Turns JSON Schemas into TypeScript. What TypeScript cannot say, such as a minimum, is left out. */
export class SchemaTypes {
  /** The exported aliases so far, each with its comment. */
  readonly declarations: string[] = [];
  private readonly declared = new Map<Json, string>();

  constructor(private readonly names: Names) {}

  /** Declares an alias. A `$ref` in the schema is looked up in `root`. */
  declare(name: string, schema: JsonObject, about?: string, root = schema): void {
    this.declared.set(schema, name);
    const place = this.declarations.push('') - 1;
    const comment = docComment(about, schema.description);
    this.declarations[place] = `${comment}export type ${name} = ${this.typeOf(schema, root)};`;
  }

  private typeOf(schema: Json | undefined, root: JsonObject): string {
    return printed(this.unionOf(schema, root));
  }

  private unionOf(schema: Json | undefined, root: JsonObject): Union {
    if (!isObject(schema)) return schema === false ? [] : ANYTHING;
    if (schema.format === 'file') return FILE;
    const values = 'const' in schema ? [schema.const] : schema.enum;
    if (Array.isArray(values)) return values.map((value) => this.constant(value, root));

    const oneOf = (options: Json[]) => options.flatMap((option) => this.unionOf(option, root));
    const parts = [
      this.referredTo(schema, root),
      this.ownUnion(schema, root),
      ...listIn(schema.allOf).map((part) => this.unionOf(part, root)),
      ...[schema.anyOf, schema.oneOf].filter(Array.isArray).map(oneOf),
    ].filter((union) => !union.includes('unknown'));
    if (parts.length < 2) return parts[0] ?? ANYTHING;
    return [
      parts.map((union) => (union.length > 1 ? `(${printed(union)})` : printed(union))).join(' & '),
    ];
  }

  private constant(value: Json, root: JsonObject): string {
    if (typeof value !== 'object' || value === null) return literal(value);
    if (Array.isArray(value))
      return `[${value.map((item) => this.constant(item, root)).join(', ')}]`;
    const properties = mapValues(value, (item) => ({ const: item }));
    const required = Object.keys(value);
    return this.object({ properties, required, additionalProperties: false }, root);
  }

  private referredTo(schema: JsonObject, root: JsonObject): Union {
    const { $ref } = schema;
    const target = typeof $ref === 'string' ? resolvePointer(root, $ref) : undefined;
    if (!isObject(target)) return this.unionOf(target, root);
    if (standsFor(target, schema, root)) return ANYTHING;
    let name = this.declared.get(target);
    if (name === undefined) {
      name = this.names.ofFlow(pascalCase(($ref as string).replace(/.*\//s, '')) || 'Part');
      this.declare(name, target, undefined, root);
    }
    return [name];
  }

  private ownUnion(schema: JsonObject, root: JsonObject): Union {
    const has = (...keys: string[]) => keys.some((key) => key in schema);
    const isObjectLike = has('properties', 'required', 'additionalProperties');
    const implied = isObjectLike ? 'object' : has('items', 'prefixItems') ? 'array' : 'any';
    return [schema.type ?? implied].flat().map((type) => {
      if (type === 'object') return this.object(schema, root);
      if (type === 'array') return this.array(schema, root);
      return (typeof type === 'string' && SIMPLE.get(type)) || 'unknown';
    });
  }

  private array({ items, prefixItems, additionalItems, minItems }: JsonObject, root: JsonObject) {
    const tight = (schema: Json | undefined) => {
      const type = this.typeOf(schema, root);
      return / [|&] /.test(type) ? `(${type})` : type;
    };
    // Before draft 2020-12, a list in `items` did what `prefixItems` does.
    const [first, rest] = Array.isArray(items)
      ? [items, additionalItems]
      : [listIn(prefixItems), items];
    if (first.length === 0) return `${tight(rest)}[]`;
    const least = typeof minItems === 'number' ? minItems : 0;
    const members = first.map((item, at) => `${tight(item)}${at < least ? '' : '?'}`);
    return `[${[...members, ...(rest === false ? [] : [`...${tight(rest)}[]`])].join(', ')}]`;
  }

  /** Fields that are not listed are left out unless the schema speaks of them, so a typo is caught. */
  private object(schema: JsonObject, root: JsonObject): string {
    const { properties, additionalProperties: others, patternProperties } = schema;
    const required = listIn(schema.required).filter((name) => typeof name === 'string');
    const listed = new Map(Object.entries(isObject(properties) ? properties : {}));
    for (const name of required) if (!listed.has(name)) listed.set(name, true);

    const members = [...listed].map(([name, field]) => {
      const {
        description,
        title,
        default: standard,
      } = isObject(field) ? field : ({} as JsonObject);
      const shown = standard === undefined ? '' : JSON.stringify(standard);
      const comment = docComment(
        description ?? title,
        shown.length < 80 && shown && `@default ${shown}`,
      );
      const mark = required.includes(name) ? '' : '?';
      return `${comment}${propertyKey(name)}${mark}: ${this.typeOf(field, root)};`;
    });
    if (members.length === 0)
      return `{ [key: string]: ${this.typeOf(patternProperties ? true : others, root)} }`;
    return block(others || patternProperties ? [...members, '[key: string]: unknown;'] : members);
  }
}

/** Only what is in the schema itself is found. Nothing is fetched. */
function resolvePointer(root: JsonObject, reference: string): Json | undefined {
  try {
    return /^#(\/|$)/.test(reference) ? valueAt(root, keysOf(reference)) : undefined;
  } catch {
    // A malformed escape.
    return undefined;
  }
}

/** Whether `from` is `wanted` with no object or list between. TypeScript refuses such an alias. */
function standsFor(from: Json | undefined, wanted: JsonObject, root: JsonObject): boolean {
  const reached = new Set([from]);
  for (const schema of reached) {
    if (!isObject(schema)) continue;
    for (const part of [schema.allOf, schema.anyOf, schema.oneOf].flatMap(listIn))
      reached.add(part);
    if (typeof schema.$ref === 'string') reached.add(resolvePointer(root, schema.$ref));
  }
  return reached.has(wanted);
}
