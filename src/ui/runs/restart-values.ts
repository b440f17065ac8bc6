import { complete, type Given } from '../../engine/given.ts';
import type { Flow, Step } from '../../flow/definition.ts';
import { valuesOf } from '../../flow/graph.ts';
import { parametersUsed, usesWhole, type ParameterKind } from '../../flow/inputs.ts';
import { isObject, own, sameJson, withKey, type Json, type JsonObject } from '../../flow/json.ts';
import { givenValues, WHOLE_INPUT, type RunInput } from '../../workspace/run-inputs.ts';

export interface Sources {
  flow: Flow;
  /** What that flow asks for. */
  inputs: RunInput[];
  /** What the earlier run was given, and its variant. */
  earlier: Given;
  variant?: string;
  /** What this device would give to a new run. */
  device: Record<ParameterKind, JsonObject>;
  /** The steps whose results are kept, both as they were and as they are now. */
  kept: Step[];
}

/** A field of the input, or a variable, that this device now has another value for. */
export interface Correction {
  input: RunInput;
  was: Json | undefined;
  now: Json;
  /** A kept step that has used the earlier value, which therefore stays. */
  heldBy?: string;
}

function usesInput(step: Step, name: string): boolean {
  const fields = valuesOf(step).flatMap(({ value }) => parametersUsed(value, 'input'));
  const usesField = name === WHOLE_INPUT ? fields.length > 0 : fields.includes(name);
  return usesField || usesWhole({ steps: [step] }, 'input');
}

function valueIn(given: Given, { kind, name }: RunInput): Json | undefined {
  const values = given[kind];
  if (kind === 'input' && name === WHOLE_INPUT) return sameJson(values, {}) ? undefined : values;
  return isObject(values) ? own(values, name) : undefined;
}

/** A value that has been cleared is no correction: there is nothing to put in its place. */
export function correctionsOf({ flow, inputs, earlier, variant, device, kept }: Sources) {
  const { given: current } = complete(flow, { ...givenValues(inputs, device), variant });
  return inputs.flatMap((input): Correction[] => {
    const [was, now] = [valueIn(earlier, input), valueIn(current, input)];
    if (now === undefined || sameJson(was, now)) return [];
    // Variables are settings. Input is data, and one run's results must not come from two sets.
    const user = input.kind === 'input' ? kept.find((it) => usesInput(it, input.name)) : undefined;
    return [{ input, was, now, heldBy: user?.id }];
  });
}

/** The earlier values, with each correction that no kept step stands against. */
export function corrected(earlier: Given, corrections: Correction[]): Given {
  return corrections.reduce((given, { input: { kind, name }, now, heldBy }) => {
    if (heldBy !== undefined) return given;
    const isWhole = kind === 'input' && name === WHOLE_INPUT;
    return { ...given, [kind]: isWhole ? now : withKey(given[kind], name, now) };
  }, earlier);
}
