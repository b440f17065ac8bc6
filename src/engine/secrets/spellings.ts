import { SCHEME } from '../../flow/credential-names.ts';

/* The ways in which a server may write a secret back. All text here has one byte a character. */

const WIDTHS = ['narrow', 'utf-16le', 'utf-16be'] as const;
type Width = (typeof WIDTHS)[number];

/** A form of a secret: for each character in turn, every way to write it. */
export interface Pattern {
  name: string;
  units: string[][];
  width: Width;
  /** Its place among `formsOf` the secret's value. */
  form: number;
}

/** A shorter piece of base64 would turn up by chance in a large response. */
const LEAST_ENCODED = 7;
const ENTITIES: Record<string, string[]> = {
  '&': ['&amp;', '&amp;amp;'],
  '<': ['&lt;'],
  '>': ['&gt;'],
  '"': ['&quot;'],
  "'": ['&apos;'],
  '/': ['&sol;'],
  '+': ['&plus;'],
  '=': ['&equals;'],
};

export const asLatin1 = (bytes: Uint8Array) =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
export const fromLatin1 = (text: string) => Uint8Array.from(text, (char) => char.charCodeAt(0));
const utf8 = (text: string) => asLatin1(new TextEncoder().encode(text));
const codesOf = (text: string) => text.split('').map((char) => char.charCodeAt(0));
const hex = (code: number, digits: number) => code.toString(16).padStart(digits, '0');
const inQuotes = (text: string) => JSON.stringify(text).slice(1, -1);

export function widen(text: string, width: Width): string {
  if (width === 'narrow') return utf8(text);
  const pairs = codesOf(text).map((code) => [code & 0xff, code >> 8]);
  return pairs
    .map((pair) => String.fromCharCode(...(width === 'utf-16le' ? pair : pair.reverse())))
    .join('');
}

/** Encoders differ in which characters they escape, so each character has all of its escapes. */
function escapesOf(char: string): string[] {
  const point = char.codePointAt(0) ?? 0;
  const numbered = [(text: string) => text, (text: string) => text.toUpperCase()].flatMap(
    (cased) => {
      const each = (codes: number[], before: string, digits: number) =>
        codes.map((code) => before + cased(hex(code, digits))).join('');
      const bytes = codesOf(utf8(char));
      return [
        each(bytes, '%', 2),
        each(bytes, '%25', 2),
        each(codesOf(char), '\\u', 4),
        `&#x${cased(hex(point, 1))};`,
      ];
    },
  );
  const once = [
    ...numbered,
    `&#${point};`,
    `&#0${point};`,
    inQuotes(char),
    ...(ENTITIES[char] ?? []),
    ...(char === '/' ? ['\\/'] : []),
    ...(char === ' ' ? ['+', '%2B'] : []),
  ];
  // JSON inside a JSON string, and HTML inside JSON that escapes the ampersand.
  const twice = once.flatMap((text) => [inQuotes(text), text.replace(/^&(?=.)/, '\\u0026')]);
  return [...once, ...twice, ...(char === '/' ? ['\\\\\\/'] : [])];
}

const spelt = new Map<string, string[]>();

function spellingsOf(chars: string[], width: Width): string[] {
  const key = width + chars.join('');
  let spellings = spelt.get(key);
  if (!spellings) {
    const all = chars.flatMap((char) => [char, ...escapesOf(char)]).map((it) => widen(it, width));
    const latin1 = chars.filter((char) => width === 'narrow' && char <= '\xff');
    spelt.set(key, (spellings = [...new Set([...all, ...latin1])]));
  }
  return spellings;
}

/** The characters of a text's base64 that do not depend on its neighbours. */
function base64Of(text: string, offset: number): string {
  const bytes = '\0'.repeat(offset) + utf8(text);
  return btoa(bytes).slice(Math.ceil((offset * 8) / 6), Math.floor((bytes.length * 8) / 6));
}

/** The value, and the parts of it that a server knows on their own. */
function piecesOf(value: string): string[] {
  const whole = value.trim().toWellFormed();
  const token = /^\S{6,}$/.exec(whole.replace(SCHEME, ''))?.[0];
  if (!/^https?:\/\//i.test(whole) || !URL.canParse(whole))
    return token && token !== whole ? [whole, token] : [whole];
  const { pathname, searchParams } = new URL(whole);
  const parts = [pathname.slice(1), ...pathname.split('/'), ...searchParams.values()];
  return [whole, ...parts.filter((part) => part.length >= 16)];
}

export interface Form {
  text: string;
  kind: 'plain' | 'base64' | 'hex';
}

/** The texts that give a secret away, before any escaping. A form keeps its place in the list. */
export function formsOf(value: string): Form[] {
  return piecesOf(value).flatMap((text): Form[] => [
    { text, kind: 'plain' },
    // A cursor is often JSON or a query in base64.
    ...[
      text,
      inQuotes(text),
      inQuotes(text).replaceAll('/', '\\/'),
      encodeURIComponent(text),
    ].flatMap((inner) =>
      [0, 1, 2].map((offset) => ({ text: base64Of(inner, offset), kind: 'base64' as const })),
    ),
    {
      text: codesOf(utf8(text))
        .map((byte) => hex(byte, 2))
        .join(''),
      kind: 'hex',
    },
  ]);
}

function alternativesOf(char: string, kind: Form['kind']): string[] {
  if (kind === 'hex') return [char, char.toUpperCase()];
  if (kind === 'base64' && char === '+') return ['+', '-'];
  return kind === 'base64' && char === '/' ? ['/', '_'] : [char];
}

export function patternsOf({ name, value }: { name: string; value: string }): Pattern[] {
  return formsOf(value).flatMap(({ text, kind }, form, forms) => {
    if (forms.findIndex((other) => other.text === text) < form) return [];
    if (text === '' || (kind !== 'plain' && text.length < LEAST_ENCODED)) return [];
    return WIDTHS.map((width) => ({
      name,
      width,
      form,
      units: Array.from(text, (char) => spellingsOf(alternativesOf(char, kind), width)),
    }));
  });
}
