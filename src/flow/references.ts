import { isObject, mapValues, type Json, type JsonObject, type Path } from './json.ts';
import {
  mentionsOf,
  renameInScript,
  renameInTemplate,
  secretInHole,
  splitTemplate,
} from './script.ts';

/** Each kind of reference, with the keys that may stand beside it. */
export const REFERENCE_KEYS = {
  $literal: [],
  $input: [],
  $step: ['path'],
  $variable: ['default'],
  $if: ['then', 'else'],
  $coalesce: [],
  $expr: [],
  $template: [],
  $secret: [],
} satisfies Record<string, string[]>;

export type ReferenceKind = keyof typeof REFERENCE_KEYS;
const KINDS = Object.keys(REFERENCE_KEYS) as ReferenceKind[];

export function referenceKind(value: Json | undefined): ReferenceKind | undefined {
  return isObject(value) ? KINDS.find((kind) => kind in value) : undefined;
}

export interface FoundReference {
  kind: ReferenceKind;
  reference: JsonObject;
  path: Path;
}

/** Every reference in a value, outermost first. What stands under `$literal` is only data. */
export function referencesIn(value: Json | undefined, path: Path = []): FoundReference[] {
  if (Array.isArray(value)) return value.flatMap((item, at) => referencesIn(item, [...path, at]));
  if (!isObject(value)) return [];
  const kind = referenceKind(value);
  const found = kind ? [{ kind, reference: value, path }] : [];
  if (kind === '$literal') return found;
  const inner = Object.entries(value).flatMap(([key, item]) =>
    typeof item === 'object' ? referencesIn(item, [...path, key]) : [],
  );
  return [...found, ...inner];
}

/** The JavaScript in an `$expr`, or in the holes of a `$template` that are not secrets. */
export function scriptsOf({ $expr, $template }: JsonObject): string[] {
  if (typeof $expr === 'string') return [$expr];
  if (typeof $template !== 'string') return [];
  return splitTemplate($template).flatMap((part) =>
    'script' in part && secretInHole(part.script) === undefined ? [part.script] : [],
  );
}

export function namesMentioned(object: string, reference: JsonObject): string[] {
  return scriptsOf(reference).flatMap((script) =>
    mentionsOf(object, script).flatMap(({ name }) => name ?? []),
  );
}

/** The steps that one reference names, without those of the references inside it. */
export function stepsNamed(reference: JsonObject): string[] {
  if (referenceKind(reference) === '$literal') return [];
  return typeof reference.$step === 'string'
    ? [reference.$step]
    : namesMentioned('steps', reference);
}

export function stepsUsed(value: Json | undefined): string[] {
  return referencesIn(value).flatMap(({ reference }) => stepsNamed(reference));
}

export function renameSteps(value: Json, rename: (id: string) => string): Json {
  if (Array.isArray(value)) return value.map((item) => renameSteps(item, rename));
  if (!isObject(value) || referenceKind(value) === '$literal') return value;
  return mapValues(value, (item, key) => {
    if (typeof item !== 'string') return renameSteps(item, rename);
    if (key === '$step') return rename(item);
    if (key === '$expr') return renameInScript(item, rename);
    return key === '$template' ? renameInTemplate(item, rename) : item;
  });
}
