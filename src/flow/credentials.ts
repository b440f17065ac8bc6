import { isObject, type Json, type JsonObject, type Path } from './json.ts';
import { referenceKind } from './references.ts';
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

const NAMES =
  /(?:^|_)(api_?(?:key|token|secret)|(?:access|secret|private|subscription|functions|licen[cs]e|app|auth|master|consumer|client)_?(?:key|token|secret)|token|secret|pass(?:word|wd|phrase)|authorization|credentials?)$/;
/** Names that mean a credential in a header or query, and anything at all in a body. */
const BRIEF_NAMES = /^(?:x_)?(key|auth|appid|sig|signature|pwd|pass|jwt|cookie)$/;
const HARMLESS =
  /(?:^|_)(page|next|prev|previous|continuation|sync|cursor|paging|pagination|idempotency|device|push)_/;
/** Tokens that say who issued them, and so are known anywhere. */
const SHAPES =
  /(?<![\w-])(?:(?:sk|rk)[-_](?:live_|test_|proj-|ant-)[\w-]{16,}|sk-[A-Za-z0-9]{32,}|gh[pousr]_\w{30,}|github_pat_\w{30,}|glpat-[\w-]{20,}|xox[abeprs]-[\w-]{16,}|AIza[\w-]{35}|shpat_\w{30,}|hf_[A-Za-z0-9]{30,}|SG\.[\w-]{16,}\.[\w-]{16,}|eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]{8,})|(?<=\/bot)\d{6,}:[\w-]{30,}|(?<=hooks\.slack\.com\/services\/)[\w/]{20,}|(?<=\/api\/webhooks\/\d{6,30}\/)[\w-]{30,}/g;
/** What documentation writes where a token belongs, and what stands for one here. */
const STAND_IN = /^(<.*>|\$\{?[A-Z_]+\}?|\{.*\}|YOUR[_-].*|[x*.•]+)$|\{\{|⟦secret:|\[redacted:/i;
const SCHEME =
  /^\s*(?:Bearer|Basic|Token|Bot|Api-?Key|Key|OAuth|SSWS|Zoho-oauthtoken)(?:\s+|$)|^\s*/i;
const LEAST = 6;

const snakeCase = (name: string) =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/\W+/g, '_')
    .toLowerCase();

/** What a value under this name is, if it is a credential. */
function kindByName(name: string, isBrief: boolean): string | undefined {
  const words = snakeCase(name);
  const kind = (NAMES.exec(words) ?? (isBrief ? BRIEF_NAMES.exec(words) : null))?.[1];
  if (kind === undefined || HARMLESS.test(words)) return undefined;
  return /^auth(orization)?$/.test(kind) ? 'TOKEN' : kind.toUpperCase();
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** `key=customer` sorts by a column. A key that opens something is long, or has digits. */
const isPlausible = ({ value, kind }: Span) =>
  value.length >= LEAST &&
  !STAND_IN.test(value) &&
  (kind !== 'KEY' || (value.length >= 12 && /\d/.test(value)) || value.length >= 24);

function* spansIn(text: string, kind: string | undefined, isAddress: boolean): Generator<Span> {
  if (kind !== undefined) {
    const start = SCHEME.exec(text)?.[0].length ?? 0;
    const value = text.slice(start).trimEnd();
    yield { start, end: start + value.length, value, kind };
  }
  const pairs = isAddress
    ? /(?<=[?&])([\w.-]+)=([^&#\s]+)|(?<=^\s*https?:\/\/[^/?#:@]*:)([^/?#]+)(?=@)/g
    : /(?<=^|&)([\w.-]+)=([^&\s]+)|"([\w.-]+)"\s*:\s*"([^"\\]+)(?=")/g;
  for (const match of text.matchAll(pairs)) {
    const [whole, name, encoded, third, quoted] = match;
    const written = encoded ?? quoted ?? third ?? '';
    const named =
      isAddress && name === undefined ? 'PASSWORD' : kindByName(name ?? third ?? '', isAddress);
    const value = quoted ?? decoded(written);
    const end = match.index + whole.length;
    // Only a URL is encoded again when its secret is filled in.
    if (named)
      yield { start: end - written.length, end, value: isAddress ? value : written, kind: named };
  }
  for (const { 0: value, index } of text.matchAll(SHAPES)) {
    yield { start: index, end: index + value.length, value, kind: 'TOKEN' };
  }
}

/** The credentials in one text at a path of an input, in order. */
export function credentialsInText(text: string, path: Path, use: SecretUse): Credential[] {
  const keys = path.filter((key) => typeof key === 'string' && !/^(\$|then$|else$)/.test(key));
  const [field = '', name = field] = [keys[0], keys.at(-1)].map((key) => key?.toString());
  if (!use.fields.includes(field)) return [];
  const isAddress = field === use.address;
  const isAuth = field === 'auth' && /^(value|key)$/.test(name);
  const isBrief = ['headers', 'query'].includes(field);
  const kind = isAddress ? undefined : isAuth ? 'API_KEY' : kindByName(name, isBrief);
  const found: Credential[] = [];
  for (const span of spansIn(text, kind, isAddress)) {
    const isNew = found.every(({ start, end }) => span.end <= start || span.start >= end);
    if (isNew && isPlausible(span)) found.push({ ...span, path });
  }
  return found.sort((a, b) => a.start - b.start);
}

/** Credentials that are written out in the fields of an input that could take a secret instead. */
export function findCredentials(
  input: Json | undefined,
  use: SecretUse | undefined,
  path: Path = [],
): Credential[] {
  if (!use) return [];
  if (typeof input === 'string') return credentialsInText(input, path, use);
  if (Array.isArray(input))
    return input.flatMap((item, at) => findCredentials(item, use, [...path, at]));
  if (!isObject(input)) return [];
  const kind = referenceKind(input);
  const keys = Object.keys(input).filter(
    (key) =>
      !kind || ['$template', '$literal', '$coalesce', 'then', 'else', 'default'].includes(key),
  );
  return keys.flatMap((key) => findCredentials(input[key], use, [...path, key]));
}

/** Those of a resolved input, but not of its body, which may be large and is nobody's message. */
export function literalCredentials(input: JsonObject, use: SecretUse) {
  const fields = use.fields.filter((field) => field !== 'body');
  return fields
    .flatMap((field) => findCredentials(input[field], use, [field]))
    .map(({ kind, value }) => ({ name: kind, value }));
}
