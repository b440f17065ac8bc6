import type { Flow, Operation } from './definition.ts';
import { operationsOf } from './graph.ts';
import { isObject, own } from './json.ts';
import { originFixedBy, originOf } from './origins.ts';
import { secretsIn, type SecretUse } from './secrets.ts';
import { innerFlowsOf, type Calls } from './sub-flows.ts';

export type SecretUsers = ReadonlyMap<string, { secrets?: SecretUse; calls?: Calls }>;

/** One step's use of one secret. */
export interface SecretNeed {
  name: string;
  step: string;
  /** Where it is sent, if that is written out. */
  origin?: string;
  /** It is sent nowhere. */
  local?: boolean;
}

/** Where an operation sends its secrets, as far as can be told before it runs. */
export function destinationOf({ input }: Pick<Operation, 'input'>, use: SecretUse | undefined) {
  const url = use?.address !== undefined && isObject(input) ? own(input, use.address) : undefined;
  if (typeof url === 'string') return originOf(url);
  const template = isObject(url) ? url.$template : undefined;
  if (typeof template !== 'string') return undefined;
  const hole = template.indexOf('{{');
  return hole < 0 ? originOf(template) : originFixedBy(template.slice(0, hole));
}

/** The secrets of a flow and of the flows in it. With a `variant`, only those of its steps. */
export function secretsNeeded(flow: Flow, users: SecretUsers, variant?: string): SecretNeed[] {
  const steps = flow.steps.filter(
    ({ variants }) => variant === undefined || (variants?.includes(variant) ?? true),
  );
  const needs = steps.flatMap((step) =>
    operationsOf(step).flatMap(({ operation }) => {
      const use = users.get(operation.component)?.secrets;
      return (use ? secretsIn(operation.input) : []).map(({ name }) => ({
        name,
        step: step.id,
        origin: destinationOf(operation, use),
        local: use?.local,
      }));
    }),
  );
  const inner = innerFlowsOf({ ...flow, steps }, users);
  return [...needs, ...inner.flatMap((each) => secretsNeeded(each, users))];
}
