import { isFile } from '../blobs/file.ts';
import { fieldOf } from '../engine/fields.ts';
import type { Catalogue } from '../engine/step-type.ts';
import type { Flow } from '../flow/definition.ts';
import {
  parametersOf,
  parametersUsed,
  type Parameter,
  type ParameterKind,
} from '../flow/inputs.ts';
import { isObject } from '../flow/json.ts';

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
  const inputs = parametersOf(flow, 'input').map((each): RunInput => {
    const { format, default: fallback } = each.schema;
    const file = format === 'file' || isFile(fallback) || feedsFile.has(each.name);
    return {
      ...each,
      kind: 'input',
      isFile: file,
      required: each.required || (file && format !== 'file'),
    };
  });
  const variables = parametersOf(flow, 'variables').map((each): RunInput => ({
    ...each,
    kind: 'variables',
    isFile: false,
  }));
  return [...inputs, ...variables];
}
