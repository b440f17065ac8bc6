import type { Flow, Variant } from '../flow/definition.ts';
import { isObject, toJson, type JsonObject } from '../flow/json.ts';
import type { FlowDocument } from './flow-document.ts';
import { freeName } from './keys.ts';

/** Sound enough to show, whatever a peer wrote. `checkFlow` says the rest. */
export function variantsOf({ variants }: Pick<Flow, 'variants'>): Variant[] {
  const isCondition = (row: unknown) => isObject(row) && typeof (row.field ?? '') === 'string';
  return (Array.isArray(variants) ? variants : []).map((each: unknown) => {
    const { name, conditions, ...rest } = isObject(each) ? each : ({} as JsonObject);
    const rows = Array.isArray(conditions) && { conditions: conditions.filter(isCondition) };
    return { name: typeof name === 'string' ? name : '', ...rest, ...rows } as Variant;
  });
}

function updateVariants(flow: FlowDocument, change: (variants: Variant[]) => Variant[]): void {
  flow.updateFields((fields) => {
    // Without the keys that a change left undefined.
    const variants = toJson(change(variantsOf(fields))) as Variant[];
    return { ...fields, variants: variants.length > 0 ? variants : undefined };
  });
}

/** The first has no conditions, so that some variant fits every input. */
export function addVariant(flow: FlowDocument): void {
  updateVariants(flow, (variants) => {
    const taken = new Set(variants.map(({ name }) => name));
    return [...variants, { name: freeName(taken.size > 0 ? 'variant' : 'standard', taken) }];
  });
}

export function updateVariant(flow: FlowDocument, at: number, change: Partial<Variant>): void {
  updateVariants(flow, (variants) =>
    variants.map((each, index) => (index === at ? { ...each, ...change } : each)),
  );
}

/** Where a merge left two variants of one name, the steps stay with the one that keeps it. */
function withSteps(flow: FlowDocument, at: number, successors: string[], edit: () => void): void {
  const names = variantsOf(flow.snapshot.flow).map(({ name }) => name);
  const old = names[at] ?? '';
  flow.together(() => {
    edit();
    if (names.toSpliced(at, 1).includes(old)) return;
    for (const [key, { variants }] of flow.snapshot.steps) {
      if (!variants?.includes(old)) continue;
      const next = variants.flatMap((name) => (name === old ? successors : name));
      flow.updateStep(key, (step) => ({ ...step, variants: next }));
    }
  });
}

export function renameVariant(flow: FlowDocument, at: number, name: string): void {
  withSteps(flow, at, [name], () => updateVariant(flow, at, { name }));
}

/** A step that was only in this variant is left in none. It must not begin to run in all. */
export function removeVariant(flow: FlowDocument, at: number): void {
  withSteps(flow, at, [], () => updateVariants(flow, (variants) => variants.toSpliced(at, 1)));
}
