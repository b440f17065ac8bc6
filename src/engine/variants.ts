import { conditionText } from '../flow/conditions.ts';
import type { Variant } from '../flow/definition.ts';
import type { Json } from '../flow/json.ts';
import { didYouMean } from '../flow/suggest.ts';
import type { MatchPattern } from '../tables/operators.ts';
import { quoted } from '../tables/wording.ts';
import { firstUnmet } from './conditions.ts';
import type { VariantChoice } from './journal.ts';

const isDefault = ({ conditions = [] }: Variant) => conditions.length === 0;

/** By priority. Among equals, one without conditions comes last, and otherwise the file's order holds. */
function ranked(variants: readonly Variant[]): Variant[] {
  return variants.toSorted(
    (a, b) => (b.priority ?? 0) - (a.priority ?? 0) || Number(isDefault(a)) - Number(isDefault(b)),
  );
}

export function askedVariant(variants: readonly Variant[], name: string): VariantChoice {
  const names = variants.map((variant) => variant.name);
  if (names.includes(name)) return { name, reason: 'It was asked for.' };
  throw new Error(`The flow has no variant "${name}".${didYouMean(name, names)}`);
}

/** The best variant whose conditions the input meets. Throws, with the reasons, if there is none. */
export async function chooseVariant(
  variants: readonly Variant[],
  input: Json,
  matchPattern: MatchPattern,
): Promise<VariantChoice> {
  const refusals = [];
  for (const { name, conditions = [] } of ranked(variants)) {
    const unmet = await firstUnmet(conditions, input, matchPattern);
    if (!unmet) {
      const met = conditions.map(conditionText).join(' and ');
      const why = met ? `It fits because ${met}.` : 'It has no conditions.';
      return { name, reason: [why, ...refusals].join(' ') };
    }
    const found = unmet.found === null ? 'empty' : quoted(unmet.found);
    refusals.push(`"${name}" needs that ${conditionText(unmet.condition)}, but it is ${found}.`);
  }
  throw new Error(
    `No variant fits the input. ${refusals.join(' ')} Add a variant without conditions to serve as the default.`,
  );
}
