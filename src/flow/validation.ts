import { dereference, format, validate, type OutputUnit, type Schema } from '@cfworker/json-schema';
import { isObject, toJson, type Json, type JsonObject } from './json.ts';

const TYPES = ['null', 'boolean', 'object', 'array', 'number', 'integer', 'string'];
/** A `pattern` becomes a format of this name, which is the validator's only way to call out. */
export const PATTERN = 'pattern ';

export type TestPattern = (pattern: string, text: string) => boolean;

/** A JSON Schema made ready for use. What it says in no known dialect is ignored, not held against the value. */
export class Validation {
  readonly schema: JsonObject;
  /** Those of `patternProperties`, which the validator runs by itself. */
  readonly keyPatterns: string[] = [];
  private readonly patterns: string[] = [];
  private readonly lookup: Record<string, Schema | boolean>;

  constructor(schema: JsonObject) {
    this.schema = toJson(schema) as JsonObject;
    this.lookup = dereference(this.schema);
    for (const part of new Set(Object.values(this.lookup))) if (isObject(part)) this.prepare(part);
  }

  errors(value: Json, test: TestPattern): OutputUnit[] {
    const { $schema } = this.schema;
    const draft = typeof $schema === 'string' ? /draft-0([47])/.exec($schema)?.[1] : undefined;
    const errorsOf = (instance: unknown) =>
      validate(instance, this.schema, (draft ?? '2020-12') as '4', this.lookup, false).errors;
    for (const pattern of this.patterns) format[PATTERN + pattern] = (text) => test(pattern, text);
    try {
      const errors = errorsOf(value);
      if (errors.length === 0) return errors;
      const asNumbers = errorsOf(JSON.parse(JSON.stringify(value), reviveLongInteger));
      return asNumbers.length < errors.length ? asNumbers : errors;
    } finally {
      for (const pattern of this.patterns) Reflect.deleteProperty(format, PATTERN + pattern);
    }
  }

  private prepare(part: Schema): void {
    const { type, required, pattern, patternProperties, allOf, __absolute_ref__: target } = part;
    // A file is an object here, whatever a schema written for other tools says.
    if (part.format === 'file' || [type].flat().some((name) => !TYPES.includes(name ?? ''))) {
      delete part.type;
    }
    if (!Array.isArray(required)) delete part.required;
    if (target !== undefined && this.lookup[target] === undefined) delete part.$ref;
    this.keyPatterns.push(...Object.keys(patternProperties ?? {}));
    if (typeof pattern !== 'string') return;
    this.patterns.push(pattern);
    delete part.pattern;
    part.allOf = [...(allOf ?? []), { format: PATTERN + pattern }];
  }
}

/** A whole number that is too long for JavaScript is kept as text. */
const reviveLongInteger = (_: string, value: unknown) =>
  typeof value === 'string' && /^-?[1-9]\d{15,}$/.test(value) ? Number(value) : value;
