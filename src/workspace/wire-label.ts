import { fieldOf, partsOf } from '../engine/fields.ts';
import type { Catalogue } from '../engine/step-type.ts';
import type { Step } from '../flow/definition.ts';
import { valueAt } from '../flow/path.ts';
import { referencesIn, stepsUsed } from '../flow/references.ts';

/** Says which of several tables a wire carries, and which of two sides it feeds: `added → left`. */
export function wireLabel(source: Step | undefined, target: Step, catalogue: Catalogue) {
  if (!source) return undefined;
  const parts = partsOf(catalogue.get(source.component))
    .map(([key]) => key)
    .filter((key) =>
      referencesIn(target.input).some(
        ({ reference }) => reference.$step === source.id && reference.path === key,
      ),
    );
  const type = catalogue.get(target.component);
  const sides = (type?.wire && type.secondWire ? [type.wire, type.secondWire] : [])
    .filter((field) => stepsUsed(valueAt(target.input, [field])).includes(source.id))
    .map((field) => (type && fieldOf(type, field)?.title?.split(' ')[0]?.toLowerCase()) ?? field);
  return [parts.join(', '), sides.join(', ')].filter(Boolean).join(' → ') || undefined;
}
