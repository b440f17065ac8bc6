import { isPlausible, kindByName, SCHEME, SHAPES } from './credential-names.ts';
import { isObject, type Json, type Path } from './json.ts';
import { referenceKind, referencesIn } from './references.ts';
import { splitTemplate } from './script.ts';
import type { SecretUse } from './secrets.ts';

/** A key, token or password that is written out in a step's input. */
export interface Credential {
  /** From the input to the text that holds it. It ends with `$template` if that is a template. */
  path: Path;
  /** Where it is in that text. */
  start: number;
  end: number;
  /** As the server reads it, and so decoded if it is in a URL. */
  value: string;
  /** One or two words for what it is, such as `TOKEN` or `API_KEY`. */
  kind: string;
}

type Span = Omit<Credential, 'path'>;

interface Search extends SecretUse {
  /** Credentials that stay such wherever they stand, as while the name before one is retyped. */
  known?: readonly Pick<Credential, 'value' | 'kind'>[];
}

const IN_ADDRESS = /[?&](?<name>[\w.-]+)=(?<value>[^&#\s]+)/g;
const AS_USER = /^\s*https?:\/\/[^/?#:@]*:(?<value>[^/?#]+)(?=@)/g;
const IN_FORM = /(?:^|&)(?<name>[\w.-]+)=(?<value>[^&\s]+)/g;
const IN_JSON = /"(?<name>[\w.-]+)"\s*:\s*"(?<value>[^"\\]+)(?="|$)/g;
/** A template's hole, a placeholder, or what was redacted. */
const NOT_WRITTEN = /\0|\{\{|⟦secret:|\[redacted:/;
const BRANCHES = ['$template', '$literal', '$coalesce', 'then', 'else', 'default'];

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function* spansIn(text: string, kind: string | undefined, isAddress: boolean): Generator<Span> {
  if (kind !== undefined) {
    const start = SCHEME.exec(text)?.[0].length ?? 0;
    const value = text.slice(start).trimEnd();
    yield { start, end: start + value.length, value, kind };
  }
  for (const pattern of isAddress ? [AS_USER, IN_ADDRESS] : [IN_JSON, IN_FORM]) {
    for (const { 0: whole, index, groups: { name, value = '' } = {} } of text.matchAll(pattern)) {
      const named = name === undefined ? 'PASSWORD' : kindByName(name, isAddress);
      const end = index + whole.length;
      // Only a URL is encoded again when its secret is filled in.
      const read = isAddress ? decoded(value) : value;
      if (named) yield { start: end - value.length, end, value: read, kind: named };
    }
  }
  for (const { 0: value, index } of text.matchAll(SHAPES)) {
    yield { start: index, end: index + value.length, value, kind: 'TOKEN' };
  }
}

/** The same length, so that positions hold. */
const withoutHoles = (template: string) =>
  splitTemplate(template)
    .map((part) => {
      if ('text' in part) return part.text;
      return '\0'.repeat('script' in part ? part.script.length + 4 : part.unclosed.length + 2);
    })
    .join('');

function kindAt(field: string, name: string, text: string): string | undefined {
  if (field === 'auth' && /^(value|key)$/.test(name)) return 'API_KEY';
  // A value may be pasted into a row before that has its name.
  const isUnnamed = name === '' && /^(?=.*\d)(?=.*[a-z])[\w+/=.-]{20,}$/i.test(text);
  const isToken = isUnnamed || (field === 'headers' && /^\s*Bearer /i.test(text));
  return (
    kindByName(name, field === 'headers' || field === 'query') ?? (isToken ? 'TOKEN' : undefined)
  );
}

function* repeatsIn(text: string, known: Search['known'] = []): Generator<Span> {
  for (const { value, kind } of known) {
    for (const written of new Set([value, encodeURIComponent(value)])) {
      const start = text.indexOf(written);
      if (start >= 0) yield { start, end: start + written.length, value, kind };
    }
  }
}

function candidatesInText(written: string, path: Path, use: Search): Credential[] {
  const keys = path.filter((key) => typeof key === 'string' && !BRANCHES.includes(key));
  const field = String(keys[0]);
  if (!use.fields.includes(field)) return [];
  const text = path.at(-1) === '$template' ? withoutHoles(written) : written;
  const isAddress = field === use.address;
  const kind = isAddress ? undefined : kindAt(field, String(keys.at(-1)), text);
  const spans = [...spansIn(text, kind, isAddress), ...repeatsIn(text, use.known)]
    .filter(({ value }) => value !== '' && !NOT_WRITTEN.test(value))
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const found: Credential[] = [];
  for (const span of spans) {
    if (span.start >= (found.at(-1)?.end ?? 0)) found.push({ ...span, path });
  }
  return found;
}

/** All that stands where a credential would, even the first characters of one that is being typed. */
export function candidatesIn(value: Json | undefined, use: Search, path: Path = []): Credential[] {
  if (typeof value === 'string') return candidatesInText(value, path, use);
  if (Array.isArray(value))
    return value.flatMap((item, at) => candidatesIn(item, use, [...path, at]));
  if (!isObject(value) || (path.length > 0 && !isInReach(path, use))) return [];
  const kind = referenceKind(value);
  // A secret cannot stand under `$literal`, which can go only if nothing in it reads as a reference.
  if (kind === '$literal' && referencesIn(value.$literal).length > 0) return [];
  return Object.entries(value).flatMap(([key, item]) =>
    kind && !BRANCHES.includes(key) ? [] : candidatesIn(item, use, [...path, key]),
  );
}

const isInReach = ([first]: Path, { fields }: SecretUse) =>
  [...fields, ...BRANCHES].includes(String(first));

/** Credentials that are written out in the fields of an input that could take a secret instead. */
export function findCredentials(input: Json | undefined, use: SecretUse | undefined): Credential[] {
  return use ? candidatesIn(input, use).filter(isPlausible) : [];
}
