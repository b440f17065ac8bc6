import type { Catalogue } from '../engine/step-type.ts';
import type { Step } from '../flow/definition.ts';
import { isObject, type Json, type JsonObject } from '../flow/json.ts';
import { parsePath } from '../flow/path.ts';
import type { Problem } from '../flow/problems.ts';
import { didYouMean } from '../flow/suggest.ts';
import type { FlowDocument } from './flow-document.ts';
import type { FlowSnapshot } from './flow-reader.ts';

/* A step is on a branch of a switch when its `when` is that key of the switch's result. */

/** The key of a switch's result that holds the chosen name, and so is no branch. */
const CHOSEN = 'branch';

export function branchesOf({ component, input }: Step, catalogue: Catalogue): string[] {
  return catalogue.get(component)?.branches?.(isObject(input) ? input : {}) ?? [];
}

/** The path that names one key, whatever is in it. */
export const pathTo = (key: string) =>
  key.startsWith('$') ? `$["${key.replace(/["\\]/g, '\\$&')}"]` : key;

export const onBranch = (id: string, name: string): JsonObject => ({
  $step: id,
  path: pathTo(name),
});

export interface Branch {
  /** The key of the switch. */
  card: string;
  /** The switch may no longer have it. */
  name: string;
}

export function branchIn(
  { names, branches }: Pick<FlowSnapshot, 'names' | 'branches'>,
  when: Json | undefined,
): Branch | undefined {
  if (!isObject(when) || typeof when.$step !== 'string' || typeof when.path !== 'string')
    return undefined;
  const card = names.keyOf(when.$step) ?? '';
  const [name, deeper] = parsePath(when.path) ?? [];
  const isBranch = branches.has(card) && typeof name === 'string' && deeper === undefined;
  return isBranch && name !== CHOSEN ? { card, name } : undefined;
}

/** The first branch of a switch that has no step yet, or else its last. */
export function freeBranch(snapshot: FlowSnapshot, card: string): string | undefined {
  const used = snapshot.flow.steps.map(({ when }) => branchIn(snapshot, when));
  const names = snapshot.branches.get(card) ?? [];
  const isFree = (name: string) => !used.some((each) => each?.card === card && each.name === name);
  return names.find(isFree) ?? names.at(-1);
}

export function branchProblems(snapshot: FlowSnapshot): Problem[] {
  return snapshot.flow.steps.flatMap(({ id, when }, index) => {
    const branch = branchIn(snapshot, when);
    const names = snapshot.branches.get(branch?.card ?? '') ?? [];
    const source = snapshot.steps.get(branch?.card ?? '');
    if (!branch || !source || names.includes(branch.name) || isComputed(source.input)) return [];
    const hint = didYouMean(branch.name, names) || ' Choose another.';
    const message = `Step "${id}" is on the branch "${branch.name}", which "${source.id}" does not have.${hint}`;
    return [{ path: ['steps', index, 'when'], message }];
  });
}

/** Whether only a run can tell which branches there are. */
function isComputed(input: Json | undefined): boolean {
  const cases = isObject(input) ? input.cases : undefined;
  return (
    !Array.isArray(cases) ||
    cases.some((row) => !isObject(row) || isObject(row.name) || !('name' in row))
  );
}

/** Edits a step. If that renames one of its branches, the steps on that branch follow. */
export function editStep(flow: FlowDocument, key: string, change: (step: Step) => Step): void {
  const before = flow.snapshot.branches.get(key) ?? [];
  flow.together(() => {
    flow.updateStep(key, change);
    const { snapshot } = flow;
    const after = snapshot.branches.get(key) ?? [];
    const [from, ...alsoGone] = before.filter((name) => !after.includes(name));
    const [to, ...alsoNew] = after.filter((name) => !before.includes(name));
    const isRenamed =
      from !== undefined && to !== undefined && alsoGone.length + alsoNew.length === 0;
    if (!isRenamed || to === CHOSEN) return;
    for (const [card, { when }] of snapshot.steps) {
      const branch = branchIn(snapshot, when);
      if (branch?.card !== key || branch.name !== from) continue;
      flow.updateStep(card, (step) => ({ ...step, when: onBranch(snapshot.names.idOf(key), to) }));
    }
  });
}
