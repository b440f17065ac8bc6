import { isFile } from '../blobs/file.ts';
import { fieldOf } from '../engine/fields.ts';
import type { Catalogue } from '../engine/step-type.ts';
import { isLazy, type Flow, type Step } from '../flow/definition.ts';
import {
  parametersOf,
  parametersUsed,
  type Parameter,
  type ParameterKind,
} from '../flow/inputs.ts';
import { isObject } from '../flow/json.ts';
import { referencesIn, scriptsOf } from '../flow/references.ts';

/** Something to ask a person for before a run. */
export interface RunInput extends Parameter {
  kind: ParameterKind;
  isFile: boolean;
}

/** An input is a file if it is declared as one, or goes straight into a field that takes one. */
export function runInputsOf(flow: Flow, catalogue: Catalogue): RunInput[] {
  const feedsFile = new Set(
    flow.steps.flatMap(({ component, input }) => {
      const type = catalogue.get(component);
      return Object.entries(isObject(input) ? input : {}).flatMap(([name, value]) => {
        const isDirect = isObject(value) && '$input' in value;
        const takesFile = type && fieldOf(type, name)?.editor === 'file';
        return isDirect && takesFile ? parametersUsed(value, 'input') : [];
      });
    }),
  );
  return (['input', 'variables'] as const).flatMap((kind) => {
    const needed = new Set(
      flow.steps.flatMap((step) => (alwaysRuns(flow, step) ? neededBy(step, kind) : [])),
    );
    return parametersOf(flow, kind).map(({ name, schema, required }) => ({
      name,
      schema,
      kind,
      required: required || needed.has(name),
      isFile:
        kind === 'input' &&
        (schema.format === 'file' || isFile(schema.default) || feedsFile.has(name)),
    }));
  });
}

const alwaysRuns = (flow: Flow, { when, onError }: Step) =>
  !isLazy(flow) && when === undefined && !onError;

/** What a step's fields refer to outright, and would fail without. */
function neededBy({ input }: Step, kind: ParameterKind): string[] {
  const references = referencesIn(input);
  if (references.some((found) => found.kind === '$if' || found.kind === '$coalesce')) return [];
  return references
    .filter(({ reference }) => scriptsOf(reference).length === 0 && !('default' in reference))
    .flatMap(({ reference }) => parametersUsed(reference, kind));
}
