import type { Flow } from '../flow/definition.ts';
import { messageOf } from '../flow/errors.ts';
import { declaredSchema, withDefaults } from '../flow/inputs.ts';
import { sandboxedMisfits } from '../flow/json-schema.ts';
import { isObject, type Json, type JsonObject } from '../flow/json.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import type { MatchPattern } from '../tables/operators.ts';
import type { VariantChoice } from './journal.ts';
import { askedVariant, chooseVariant } from './variants.ts';

/** What one pass through a flow works with. */
export interface Given {
  input: Json;
  variables: JsonObject;
}

export interface Offered extends Given {
  /** The variables of the flow around it, which rank below its variant's. */
  inherited?: JsonObject;
  /** The name of the variant to run, whatever the conditions say. */
  variant?: string;
}

export const refusal = (...messages: string[]) =>
  new InvalidFlowError(messages.map((message) => ({ path: [], message })));

/** Fills in the flow's defaults and its variant's variables, and checks nothing. */
export function complete(flow: Flow, { input, variables, inherited, variant }: Offered) {
  const fields = isObject(input)
    ? withDefaults(flow, 'input', input)
    : { values: input, missing: [] };
  const ofVariant = flow.variants?.find(({ name }) => name === variant)?.variables;
  const named = withDefaults(flow, 'variables', { ...inherited, ...ofVariant, ...variables });
  const given: Given = { input: fields.values, variables: named.values };
  return { given, missing: { input: fields.missing, variables: named.missing } };
}

/** Checks what a flow is offered, and chooses its variant. Throws an `InvalidFlowError`. */
export async function accept(
  flow: Flow,
  offered: Offered,
  matchPattern: MatchPattern,
): Promise<{ given: Given; variant?: VariantChoice }> {
  const first = complete(flow, offered);
  await insist(flow, 'input', first, matchPattern);
  const { variants = [] } = flow;
  let variant: VariantChoice | undefined;
  try {
    if (offered.variant !== undefined) variant = askedVariant(variants, offered.variant);
    else if (variants.length > 0)
      variant = await chooseVariant(variants, first.given.input, matchPattern);
  } catch (error) {
    throw refusal(messageOf(error));
  }
  const final = variant ? complete(flow, { ...offered, variant: variant.name }) : first;
  await insist(flow, 'variables', final, matchPattern);
  return { given: final.given, variant };
}

async function insist(
  flow: Flow,
  kind: keyof Given,
  { given, missing }: ReturnType<typeof complete>,
  match: MatchPattern,
) {
  const noun = kind === 'input' ? 'input' : 'variable';
  if (missing[kind].length > 0) {
    throw refusal(...missing[kind].map((name) => `The flow needs the ${noun} "${name}".`));
  }
  const schema = declaredSchema(flow, kind);
  // A sub-flow sees variables that it does not declare.
  const open = kind === 'variables' && schema ? { ...schema, additionalProperties: true } : schema;
  const faults = open ? await sandboxedMisfits(open, given[kind], `The ${kind}`, match) : [];
  if (faults.length > 0) throw refusal(...faults);
}
