import { isFile } from '../blobs/file.ts';
import { fieldOf, shapedIn } from '../engine/fields.ts';
import type { Catalogue } from '../engine/step-type.ts';
import { isLazy, type Flow, type Step } from '../flow/definition.ts';
import {
  parametersOf,
  parametersUsed,
  usesWhole,
  variablesOf,
  type Parameter,
  type ParameterKind,
} from '../flow/inputs.ts';
import { isObject, own, type Json, type JsonObject } from '../flow/json.ts';
import { referencesIn, scriptsOf } from '../flow/references.ts';
import { variantsOf } from './variants.ts';

/** Something to ask a person for before a run. */
export interface RunInput extends Parameter {
  kind: ParameterKind;
  isFile: boolean;
}

/** Stands for the input as one value, in a flow that takes it whole and names none of its fields. */
export const WHOLE_INPUT = '$';

export const nameOf = ({ name }: Parameter) => (name === WHOLE_INPUT ? 'The whole input' : name);

/** The fields of the input that a flow declares or uses, or that choose its variant. */
export function inputFieldsOf(flow: Flow): Parameter[] {
  const known = parametersOf(flow, 'input');
  const tested = variantsOf(flow)
    .flatMap(({ conditions }) => conditions ?? [])
    .flatMap(({ field = '' }) =>
      known.some(({ name }) => name === field)
        ? []
        : (/^(?:\$\.)?([^$.[][^.[]*)/.exec(field)?.[1] ?? []),
    )
    .filter((name) => !known.some((each) => each.name === name));
  return [...known, ...[...new Set(tested)].map((name) => ({ name, schema: {}, required: false }))];
}

function askedFor(flow: Flow, kind: ParameterKind, catalogue: Catalogue): Parameter[] {
  const its = kind === 'input' ? inputFieldsOf(flow) : parametersOf(flow, kind);
  if (kind === 'variables') {
    const isNew = ({ name }: Parameter) => !its.some((each) => each.name === name);
    return [...its, ...variablesOf(flow, catalogue).filter(isNew)];
  }
  return its.length === 0 && usesWhole(flow, kind)
    ? [{ name: WHOLE_INPUT, schema: flow.inputSchema ?? {}, required: false }]
    : its;
}

/** What a run is given. Values for inputs that the flow no longer has are left behind. */
export function givenValues(
  inputs: RunInput[],
  given: Record<ParameterKind, JsonObject>,
): { input: Json; variables: JsonObject } {
  const values = (kind: ParameterKind): JsonObject =>
    Object.fromEntries(
      inputs.flatMap(({ name, kind: its }) => {
        const value = its === kind ? own(given[kind], name) : undefined;
        return value === undefined ? [] : [[name, value]];
      }),
    );
  const input = values('input');
  return { input: own(input, WHOLE_INPUT) ?? input, variables: values('variables') };
}

/** An input is a file if it is declared as one, or goes straight into a field that takes one. */
export function runInputsOf(flow: Flow, catalogue: Catalogue): RunInput[] {
  const feedsFile = new Set(
    flow.steps.flatMap(({ component, input }) => {
      const type = catalogue.get(component);
      return Object.entries(isObject(input) ? input : {}).flatMap(([name, value]) => {
        const field = shapedIn(input, (type && fieldOf(type, name)) ?? {});
        const { additionalProperties: each } = field;
        const takesFiles = typeof each === 'object' && each.editor === 'file' && isObject(value);
        const files = field.editor === 'file' ? [value] : takesFiles ? Object.values(value) : [];
        return files.flatMap((file) =>
          isObject(file) && '$input' in file ? parametersUsed(file, 'input') : [],
        );
      });
    }),
  );
  return (['input', 'variables'] as const).flatMap((kind) => {
    const needed = new Set(
      flow.steps.flatMap((step) => (alwaysRuns(flow, step) ? neededBy(step, kind) : [])),
    );
    const variants = kind === 'variables' ? variantsOf(flow) : [];
    const preset = new Set(variants.flatMap(({ variables }) => Object.keys(variables ?? {})));
    return askedFor(flow, kind, catalogue).map(({ name, schema, required }) => ({
      name,
      schema,
      kind,
      required: (required || needed.has(name)) && !preset.has(name),
      isFile:
        kind === 'input' &&
        (schema.format === 'file' || isFile(schema.default) || feedsFile.has(name)),
    }));
  });
}

const alwaysRuns = (flow: Flow, { when, onError, variants }: Step) =>
  !isLazy(flow) && when === undefined && !onError && !variants;

/** What a step's fields refer to outright, and would fail without. */
function neededBy({ input }: Step, kind: ParameterKind): string[] {
  const references = referencesIn(input);
  if (references.some((found) => found.kind === '$if' || found.kind === '$coalesce')) return [];
  return references
    .filter(({ reference }) => scriptsOf(reference).length === 0 && !('default' in reference))
    .flatMap(({ reference }) => parametersUsed(reference, kind));
}
