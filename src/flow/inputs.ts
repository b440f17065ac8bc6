import type { Flow } from './definition.ts';
import { valuesOfFlow } from './graph.ts';
import { isObject, own, type Json, type JsonObject } from './json.ts';
import { parsePath, valueAt } from './path.ts';
import { namesMentioned, referencesIn, scriptsOf } from './references.ts';
import { mentionsOf } from './script.ts';
import { innerFlowsOf, type Callers } from './sub-flows.ts';

/** Something that a run is given: a field of its input, or a variable. */
export interface Parameter {
  name: string;
  /** Its JSON Schema; empty if the flow uses it without declaring it. */
  schema: JsonObject;
  required: boolean;
}

export type ParameterKind = 'input' | 'variables';

/** The variable by which a loop's body knows which pass it is, counted from 0. */
export const LOOP_INDEX = 'loopIndex';

const REFERENCE_TO = { input: '$input', variables: '$variable' };

/** The JSON Schema of the input or the variables, with the definitions that it may refer to. */
export function declaredSchema(flow: Flow, kind: ParameterKind): JsonObject | undefined {
  if (kind === 'input' && flow.inputSchema) return flow.inputSchema;
  const schema = valueAt(flow.schemas, ['properties', kind]) ?? valueAt(flow.schemas, [kind]);
  const $defs = flow.schemas?.$defs;
  return isObject(schema) ? { ...(isObject($defs) && { $defs }), ...schema } : undefined;
}

function declared(flow: Flow, kind: ParameterKind): Parameter[] {
  const schema = declaredSchema(flow, kind);
  const properties = valueAt(schema, ['properties']);
  const required = valueAt(schema, ['required']);
  return Object.entries(isObject(properties) ? properties : {}).map(([name, property]) => ({
    name,
    schema: isObject(property) ? property : {},
    required: Array.isArray(required) && required.includes(name),
  }));
}

/** The names of the input's fields, or of the variables, that a value uses. */
export function parametersUsed(value: Json | undefined, kind: ParameterKind): string[] {
  return referencesIn(value).flatMap(({ reference }) => {
    const path = reference[REFERENCE_TO[kind]];
    if (typeof path !== 'string') return namesMentioned(kind, reference);
    return parsePath(path)?.slice(0, 1).map(String) ?? [];
  });
}

/** Whether the flow takes the input or the variables as a whole, and so may use any name in it. */
export function usesWhole(flow: Flow, kind: ParameterKind): boolean {
  return valuesOfFlow(flow)
    .flatMap((value) => referencesIn(value))
    .some(({ reference }) => {
      const path = reference[REFERENCE_TO[kind]];
      if (path !== undefined) return path === null || path === '' || path === '$';
      return scriptsOf(reference).some((script) =>
        mentionsOf(kind, script).some(({ name }) => name === undefined),
      );
    });
}

/** What the flow declares, followed by what it merely uses. */
export function parametersOf(flow: Flow, kind: ParameterKind): Parameter[] {
  const known = declared(flow, kind);
  const used = new Set(valuesOfFlow(flow).flatMap((value) => parametersUsed(value, kind)));
  for (const { name } of known) used.delete(name);
  return [...known, ...[...used].map((name) => ({ name, schema: {}, required: false }))];
}

/** The variables of a flow, and those that its sub-flows take from it. */
export function variablesOf(flow: Flow, callers: Callers): Parameter[] {
  const inner = innerFlowsOf(flow, callers).flatMap((each) => variablesOf(each, callers));
  const found = new Map(parametersOf(flow, 'variables').map((each) => [each.name, each]));
  for (const each of inner) {
    // The calling step may set it, so it is never required of the run.
    if (!found.has(each.name)) found.set(each.name, { ...each, required: false });
  }
  found.delete(LOOP_INDEX);
  return [...found.values()];
}

/** Fills in declared defaults, and names the required parameters that still have no value. */
export function withDefaults(flow: Flow, kind: ParameterKind, given: JsonObject) {
  const absent = declared(flow, kind).filter(({ name }) => own(given, name) === undefined);
  const defaults = absent.flatMap(({ name, schema }) =>
    schema.default === undefined ? [] : [[name, schema.default] as const],
  );
  return {
    values: { ...given, ...Object.fromEntries(defaults) },
    missing: absent
      .filter(({ required, schema }) => required && schema.default === undefined)
      .map(({ name }) => name),
  };
}
