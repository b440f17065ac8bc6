import type { Flow } from '../../flow/definition.ts';
import { declaredSchema } from '../../flow/inputs.ts';
import { own, withKey, type Json, type JsonObject } from '../../flow/json.ts';
import { nameOf, type RunInput } from '../../workspace/run-inputs.ts';

/** The validator loads only once there is something to check. */
export async function misfitsOf(
  schema: JsonObject,
  value: Json | undefined,
  name: string,
): Promise<string[]> {
  if (value === undefined || Object.keys(schema).length === 0) return [];
  return (await import('../../flow/json-schema.ts')).misfits(schema, value, name);
}

/** One input's schema, with the definitions that it may refer to. */
export function schemaOfInput(flow: Flow, { kind, schema }: RunInput): JsonObject {
  const whole = declaredSchema(flow, kind) ?? {};
  return ['$defs', 'definitions', '$schema'].reduce(
    (part, key) => withKey(part, key, own(part, key) ?? own(whole, key)),
    schema,
  );
}

/** The first reason why what this device gives to a flow does not fit. */
export async function firstMisfit(
  flow: Flow,
  inputs: RunInput[],
  given: Record<RunInput['kind'], JsonObject>,
): Promise<string | undefined> {
  for (const input of inputs) {
    const value = input.isFile ? undefined : own(given[input.kind], input.name);
    const [misfit] = await misfitsOf(schemaOfInput(flow, input), value, `"${nameOf(input)}"`);
    if (misfit !== undefined) return misfit;
  }
  return undefined;
}
