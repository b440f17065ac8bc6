import type { Flow } from '../../flow/definition.ts';
import { HANDLER } from '../../flow/handler-steps.ts';
import { declaredSchema, usesWhole, type ParameterKind } from '../../flow/inputs.ts';
import { isObject, mapValues, sameJson, type Json, type JsonObject } from '../../flow/json.ts';
import { parsePath, valueAt } from '../../flow/path.ts';
import { referenceKind } from '../../flow/references.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { runInputsOf, WHOLE_INPUT } from '../../workspace/run-inputs.ts';

/** What a caller must give: what the flow declares, and what it uses without declaring it. */
export function schemaOfGiven(flow: Flow, kind: ParameterKind): JsonObject {
  const declared = declaredSchema(flow, kind);
  if (declared && ![declared.type ?? 'object'].flat().includes('object')) return declared;
  const fields = runInputsOf(flow, catalogue).filter(
    (field) => field.kind === kind && field.name !== WHOLE_INPUT,
  );
  const isOpen = usesWhole(flow, kind);
  if (fields.length === 0) return declared ?? (isOpen ? {} : { additionalProperties: false });

  const names = fields.map(({ name }) => name);
  const unlisted = [declared?.required ?? []]
    .flat()
    .filter((name) => !names.includes(name as string));
  const needed = fields.filter(({ required, schema }) => required && schema.default === undefined);
  return {
    ...(declared ?? { additionalProperties: isOpen }),
    properties: Object.fromEntries(
      fields.map(({ name, schema, isFile }) => [
        name,
        isFile ? { ...schema, format: 'file' } : schema,
      ]),
    ),
    required: [...needed.map(({ name }) => name), ...unlisted],
  };
}

export function schemaOfOutput(flow: Flow): JsonObject | 'context' {
  const { outputSchema, schemas, output, steps } = flow;
  const declared = valueAt(schemas, ['properties', 'output']) ?? valueAt(schemas, ['output']);
  if (outputSchema) return outputSchema;
  if (isObject(declared)) return { $defs: schemas?.$defs ?? {}, ...declared };
  const isContext = steps.some(
    ({ id, component }) =>
      component === HANDLER &&
      sameJson([valueAt(output, ['$step']), valueAt(output, ['path'])], [id, 'context']),
  );
  return isContext ? 'context' : schemaOfValue(output, {});
}

/** The shape of a value as it is written in a flow. `input` is the schema of that flow's input. */
export function schemaOfValue(value: Json | undefined, input: JsonObject | 'literal'): JsonObject {
  if (value === undefined || value === null) return { type: 'null' };
  if (Array.isArray(value)) {
    const anyOf = value.map((item) => schemaOfValue(item, input));
    return { type: 'array', items: anyOf.length > 0 ? { anyOf } : {} };
  }
  if (!isObject(value)) return { type: typeof value };
  const kind = input === 'literal' ? undefined : referenceKind(value);
  if (kind === undefined || input === 'literal') {
    const properties = mapValues(value, (item) => schemaOfValue(item, input));
    return { type: 'object', properties, required: Object.keys(value) };
  }
  if (kind === '$literal') return schemaOfValue(value.$literal, 'literal');
  if (kind === '$template') return { type: 'string' };
  const path = typeof value.$input === 'string' ? parsePath(value.$input) : undefined;
  const found =
    path &&
    valueAt(
      input,
      path.flatMap((key) => ['properties', key]),
    );
  return isObject(found) ? found : {};
}
