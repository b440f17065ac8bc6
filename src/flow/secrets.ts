import { isObject, type Json, type JsonObject, type Path } from './json.ts';
import { referenceKind, referencesIn } from './references.ts';
import { secretInHole, splitTemplate } from './script.ts';

/** Where a kind of step takes secrets. Its handler gets their values from `context.secrets`. */
export interface SecretUse {
  /** The fields of its input that may hold one, at any depth. */
  fields: readonly string[];
  /** The field with the URL that they are sent to. */
  address?: string;
  /** It uses them on the device and sends them nowhere, so they need no origin. */
  local?: boolean;
}

export const SECRET_NAME_RULE =
  'A name starts with a letter, and has at most 64 letters, digits, underscores and hyphens.';

export const isSecretName = (name: unknown): name is string =>
  typeof name === 'string' && /^[a-z][\w-]{0,63}$/i.test(name);

/** Names with the same key are one secret, so that each has a variable in the environment. */
export const secretKey = (name: string) => name.toUpperCase().replaceAll('-', '_');

/** Text in which secrets are still names. */
export type SecretText = (string | { secret: string })[];

const OPENING = '⟦secret:';
const TOKEN = /⟦secret:(?::|([\w-]+)⟧)/g;

/**
 * How a step's input is stored and shown: `Bearer ⟦secret:TOKEN⟧`. Text that looks like a
 * placeholder gets a second colon, so only what the flow's author wrote is ever filled in.
 */
export function withPlaceholders(parts: SecretText): string {
  let done = '';
  let text = '';
  const escaped = () => text.replaceAll(OPENING, `${OPENING}:`);
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else [done, text] = [`${done}${escaped()}${OPENING}${part.secret}⟧`, ''];
  }
  return done + escaped();
}

/** The inverse of `withPlaceholders`. */
export function readPlaceholders(text: string): SecretText {
  const parts: SecretText = [];
  let at = 0;
  for (const { 0: token, 1: secret, index } of text.matchAll(TOKEN)) {
    parts.push(text.slice(at, index), secret === undefined ? OPENING : { secret });
    at = index + token.length;
  }
  return [...parts, text.slice(at)].filter((part) => part !== '');
}

/** For the schema of a URL field: a webhook's whole address may be the secret. */
export const startsWithSecret = (text: string) => /^⟦secret:[\w-]+⟧/.test(text);

/** A value as it is written after the start of a URL. A path keeps the slashes and colons of a token. */
export const encodeInAddress = (value: string, start: string) =>
  start.includes('?')
    ? encodeURIComponent(value)
    : encodeURI(value).replace(/[?#]/g, encodeURIComponent);

/** The secrets that one reference names, without those of the references inside it. */
export function secretsNamed({ $secret, $template }: JsonObject): string[] {
  if (typeof $secret === 'string') return [$secret];
  if (typeof $template !== 'string' || !$template.includes('secrets')) return [];
  return splitTemplate($template).flatMap((part) =>
    'script' in part ? (secretInHole(part.script) ?? []) : [],
  );
}

export interface SecretMention {
  name: string;
  path: Path;
  /** The field of the input that it ends up in. Undefined if it is in a condition, or in none. */
  field: string | undefined;
}

export function secretsIn(input: Json | undefined): SecretMention[] {
  return referencesIn(input).flatMap(({ kind, reference, path }) =>
    kind === '$literal'
      ? []
      : secretsNamed(reference).map((name) => ({ name, path, field: fieldAt(input, path) })),
  );
}

function fieldAt(input: Json | undefined, path: Path): string | undefined {
  let field: string | undefined;
  let value = input;
  for (const key of path) {
    if (referenceKind(value) === '$if' && key === '$if') return undefined;
    if (isObject(value) && !referenceKind(value)) field ??= String(key);
    value = (value as JsonObject)[key];
  }
  return field;
}
