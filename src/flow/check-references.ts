import { distance } from 'fastest-levenshtein';
import { isObject, type Json, type Path } from './json.ts';
import { parsePath } from './path.ts';
import { REFERENCE_KEYS, referenceKind, scriptsOf, type FoundReference } from './references.ts';
import { mentionsOf, splitTemplate } from './script.ts';
import { isSecretName, SECRET_NAME_RULE, secretsNamed } from './secrets.ts';
import { didYouMean } from './suggest.ts';

const isPath = (text: Json | undefined) =>
  typeof text === 'string' && parsePath(text) !== undefined;
const BAD_PATH = 'has a malformed path. Write a key, or a path such as $.items[0].name';
const BAD_SECRET = `needs the name of a secret. ${SECRET_NAME_RULE}`;

/** What is wrong with the form of one reference, as the end of a sentence about it. */
export function referenceFault({ kind, reference }: FoundReference): string | undefined {
  const allowed: string[] = [kind, ...REFERENCE_KEYS[kind]];
  const extra = Object.keys(reference).find((key) => !allowed.includes(key));
  if (extra !== undefined) return `has "${extra}" beside ${kind}.${didYouMean(extra, allowed)}`;

  const value = reference[kind];
  switch (kind) {
    case '$literal':
    case '$if':
      return undefined;
    case '$coalesce':
      return Array.isArray(value) ? undefined : 'needs a list after $coalesce';
    case '$input':
      return value === null || isPath(value) ? undefined : BAD_PATH;
    case '$variable':
      if (value === '') return 'needs the name of a variable';
      return isPath(value) ? undefined : BAD_PATH;
    case '$step':
      if (typeof value !== 'string' || value === '') return 'needs the id of a step';
      return isPath(reference.path ?? '') ? undefined : BAD_PATH;
    case '$secret':
      return isSecretName(value) ? undefined : BAD_SECRET;
    case '$expr':
    case '$template':
      if (typeof value !== 'string') return `needs text after ${kind}`;
      if (kind === '$template' && splitTemplate(value).some((part) => 'unclosed' in part)) {
        return 'has a {{ that no }} closes';
      }
      if (!secretsNamed(reference).every(isSecretName)) return BAD_SECRET;
      return scriptsOf(reference).map(scriptFault).find(Boolean);
  }
}

function scriptFault(script: string): string | undefined {
  if (script.trim() === '') return 'has an empty expression';
  // A script that declares a `secrets` of its own also uses the name bare.
  const secrets = mentionsOf('secrets', script);
  if (secrets.length > 0 && secrets.every(({ name }) => name !== undefined)) {
    return 'computes with a secret, but code never sees one. Write it alone in a hole of a template, as {{ secrets.NAME }}';
  }
  return mentionsOf('steps', script).some(({ name }) => name === undefined)
    ? 'must name each step outright, as steps.name or steps["name"], so that its wire is known'
    : undefined;
}

/** Finds keys such as `$stepp`. Other `$` keys are data: many query languages use them. */
export function misspeltReferences(
  value: Json | undefined,
  path: Path,
): { path: Path; complaint: string }[] {
  if (typeof value !== 'object' || value === null || referenceKind(value) === '$literal') return [];
  return Object.entries(value).flatMap(([key, item]) => {
    const here = [...path, isObject(value) ? key : Number(key)];
    const meant =
      key.startsWith('$') &&
      key.length > 4 &&
      Object.keys(REFERENCE_KEYS).find((kind) => distance(key, kind) === 1);
    if (!meant) return misspeltReferences(item, here);
    const complaint = `is not a reference. Did you mean "${meant}"? If not, put it under $literal`;
    return [{ path: here, complaint }];
  });
}
