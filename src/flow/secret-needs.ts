import type { Flow } from './definition.ts';
import { operationsOf } from './graph.ts';
import { withDefaults } from './inputs.ts';
import { isObject, own, type Json, type JsonObject } from './json.ts';
import { originFixedBy, originOf } from './origins.ts';
import { parsePath, valueAt } from './path.ts';
import { splitTemplate } from './script.ts';
import { secretsIn, type SecretUse } from './secrets.ts';
import { innerFlowsOf, type Calls } from './sub-flows.ts';

export type SecretUsers = ReadonlyMap<string, { secrets?: SecretUse; calls?: Calls }>;

/** One step's use of one secret. */
export interface SecretNeed {
  name: string;
  step: string;
  /** Where it is sent, if that is known before the run. */
  origin?: string;
  /** It is sent nowhere. */
  local?: boolean;
}

/** What is known of a run before it starts. */
export interface Foreseen {
  input?: Json;
  variables?: JsonObject;
  /** Left out, the steps of all variants count. */
  variant?: string;
}

/** What a run will most likely be given. */
export const defaultsOf = (flow: Flow, { input, variables = {} }: Foreseen = {}): Foreseen => ({
  input: withDefaults(flow, 'input', isObject(input) ? input : {}).values,
  variables: withDefaults(flow, 'variables', variables).values,
});

function textAt(root: Json | undefined, path: Json | undefined): string | undefined {
  const keys = typeof path === 'string' ? parsePath(path) : undefined;
  const value = keys && valueAt(root, keys);
  return typeof value === 'string' ? value : undefined;
}

function originOfTemplate(template: string, known: Foreseen): string | undefined {
  let start = '';
  for (const part of splitTemplate(template)) {
    const [, root, name] =
      /^\s*(input|variables)\.(\w+)\s*$/.exec('script' in part ? part.script : '') ?? [];
    const text = 'text' in part ? part.text : textAt(known[root as 'input' | 'variables'], name);
    if (text === undefined) return originFixedBy(start);
    start += text;
  }
  return originOf(start);
}

/** Where an input sends its secrets, as far as can be told without running any code. */
export function destinationOf(input: Json | undefined, use: SecretUse, known: Foreseen = {}) {
  const url = use.address !== undefined && isObject(input) ? own(input, use.address) : undefined;
  if (!isObject(url)) return typeof url === 'string' ? originOf(url) : undefined;
  if (typeof url.$template === 'string') return originOfTemplate(url.$template, known);
  return originOf(textAt(known.input, url.$input) ?? textAt(known.variables, url.$variable) ?? '');
}

/** The secrets of a flow and of the flows in it. */
export function secretsNeeded(flow: Flow, users: SecretUsers, known: Foreseen = {}): SecretNeed[] {
  const { variant } = known;
  const steps = flow.steps.filter(
    ({ variants }) => variant === undefined || (variants?.includes(variant) ?? true),
  );
  const needs = steps.flatMap((step) =>
    operationsOf(step).flatMap(({ operation: { component, input } }) => {
      const use = users.get(component)?.secrets;
      if (!use) return [];
      const origin = destinationOf(input, use, known);
      return secretsIn(input).map(({ name }) => ({
        name,
        step: step.id,
        origin,
        local: use.local,
      }));
    }),
  );
  const inner = innerFlowsOf({ ...flow, steps }, users);
  return [...needs, ...inner.flatMap((each) => secretsNeeded(each, users))];
}
