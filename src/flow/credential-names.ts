/* What makes a piece of text look like a key, a token or a password. */

const NAMES =
  /(?:^|_)(api_?(?:key|token|secret)|(?:access|secret|private|subscription|functions|licen[cs]e|app|application|auth|master|consumer|client)_?(?:key|token|secret)|token|secret|pass(?:word|wd|phrase)|authorization|credentials?)$/;
/** These mean a credential in a header or query, and anything at all in a body. */
const BRIEF_NAMES = /^(?:x_(?:[a-z]+_)*)?(key|auth|appid|sig|signature|pwd|pass|jwt|cookie)$/;
const HARMLESS =
  /(?:^|_)(page|next|prev|previous|continuation|sync|cursor|paging|pagination|idempotency|partition|cache|device|push)_/;

/** Tokens that say who issued them, and so are known under any name. */
export const SHAPES = new RegExp(
  [
    /(?<![\w-])[sr]k[-_](?:live_|test_|proj-|ant-)[\w-]{16,}/,
    /(?<![\w-])(?:sk-|gh[pousr]_|github_pat_|shpat_|hf_)\w{30,}/,
    /(?<![\w-])(?:glpat-|xox[abeprs]-|AIza)[\w-]{20,}/,
    /(?<![\w-])(?:SG|eyJ[\w-]{8,})\.[\w-]{16,}\.[\w-]{8,}/,
    /(?<=\/bot)\d{6,}:[\w-]{30,}/,
    /(?<=hooks\.slack\.com\/services\/)[\w/]{20,}/,
    /(?<=\/api\/webhooks\/\d{6,30}\/)[\w-]{30,}/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** The word before a token in a header, which is no part of it. */
export const SCHEME =
  /^\s*(?:Bearer|Basic|Token|Bot|Api-?Key|Key|OAuth|SSWS|Zoho-oauthtoken)(?:\s+|$)|^\s*/i;

/** What documentation writes where a token belongs. */
const STAND_IN = /^(<.*>|\$\{?[A-Z_]+\}?|\{.*\}|YOUR[_-].*|[xX*.•]+)$/;
const LEAST = 6;

const snakeCase = (name: string) =>
  name
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/\W+/g, '_')
    .toLowerCase();

/** What a value under this name is, such as `API_KEY`, if it is a credential. */
export function kindByName(name: string, isInRequestHead: boolean): string | undefined {
  const words = snakeCase(name);
  const kind = (NAMES.exec(words) ?? (isInRequestHead ? BRIEF_NAMES.exec(words) : null))?.[1];
  if (kind === undefined || HARMLESS.test(words)) return undefined;
  return /^auth(orization)?$/.test(kind) ? 'TOKEN' : kind.toUpperCase();
}

/** `key=customer` sorts by a column. A key that opens something is long, or has digits. */
export const isPlausible = ({ value, kind }: { value: string; kind: string }) =>
  value.trim().length >= LEAST &&
  !STAND_IN.test(value) &&
  (kind !== 'KEY' || (value.length >= 12 && /\d/.test(value)) || value.length >= 24);
