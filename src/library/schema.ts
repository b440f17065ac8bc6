import { withDefaults } from '../flow/inputs.ts';
import { misfits } from '../flow/json-schema.ts';
import { isObject, type Json, type JsonObject } from '../flow/json.ts';
import { formatPath } from '../flow/path.ts';

interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[] };

/** The part of Standard Schema that is used. Zod, Valibot and ArkType all have it. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
  };
}

/** A Standard Schema, or a JSON Schema. */
export type Schema<T = unknown> =
  StandardSchema<T> | { readonly '~standard'?: undefined; readonly [keyword: string]: unknown };

/** The value with its defaults, or whole sentences on why it does not fit. */
export type Verdict = { value: unknown } | { faults: string };

export const isStandard = (schema: Schema): schema is StandardSchema => '~standard' in schema;

/** A promise only if the schema is asynchronous. */
export function validate(schema: Schema, given: unknown): Verdict | Promise<Verdict> {
  if (isStandard(schema)) {
    const result = schema['~standard'].validate(given);
    return result instanceof Promise ? result.then(verdictOf) : verdictOf(result);
  }
  const inputSchema = schema as JsonObject;
  const value = isObject(given)
    ? withDefaults({ inputSchema, steps: [] }, 'input', given).values
    : (given as Json);
  const faults = misfits(inputSchema, value, 'It', true).map((text) => text.replace(/^It: /, ''));
  return faults.length > 0 ? { faults: faults.join(' ') } : { value };
}

function verdictOf(result: StandardResult<unknown>): Verdict {
  if (!result.issues) return { value: result.value };
  const sentences = result.issues.slice(0, 10).map(({ message, path = [] }) => {
    const keys = path.map((part) => (typeof part === 'object' ? part.key : part));
    const place = formatPath(keys.map((key) => (typeof key === 'symbol' ? String(key) : key)));
    return `${place && `"${place}": `}${message.replace(/\.$/, '')}.`;
  });
  return { faults: sentences.join(' ') };
}
