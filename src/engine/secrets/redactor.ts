import { concat } from '../../blobs/chunks.ts';
import { UNDECIDED, type Match, type Matcher } from './matcher.ts';
import { fromLatin1, widen } from './spellings.ts';

/** `json` stays valid JSON. `binary` keeps its length, so that offsets in a file still hold. */
export type Content = 'text' | 'json' | 'binary';

const [QUOTE, BACKSLASH, STAR, U] = [0x22, 0x5c, 0x2a, 0x75];
const LONGEST_NUMBER = 400;
const isNumeral = (byte = 0) => (byte >= 0x30 && byte <= 0x39) || byte === 0x2d;
const continuesNumber = (byte = 0) => isNumeral(byte) || '.eE+'.includes(String.fromCharCode(byte));

/** Replaces secrets in a stream. It holds back only bytes that may be the start of one. */
export class Redactor {
  private held: Uint8Array = new Uint8Array();
  private inString = false;

  constructor(
    private readonly matcher: Matcher,
    private readonly content: Content,
    private readonly onFound: (name: string) => void,
  ) {}

  push(chunk: Uint8Array, isLast = false): Uint8Array {
    const bytes = this.held.length > 0 ? concat([this.held, chunk]) : chunk;
    const isJson = this.content === 'json';
    const parts: Uint8Array[] = [];
    let kept = 0;
    let at = 0;
    while (at < bytes.length) {
      const isNumber = isJson && !this.inString && isNumeral(bytes[at]);
      const match = isNumber
        ? this.inNumber(bytes, at, isLast)
        : this.matcher.at(bytes, at, isLast);
      if (match === UNDECIDED) break;
      if (typeof match === 'number') {
        at = match;
      } else if (match && (!isJson || this.isWholeInJson(bytes, at, match))) {
        this.onFound(match.pattern.name);
        parts.push(bytes.subarray(kept, at), this.replacement(match, at, isNumber));
        kept = at = match.end;
      } else if (!isJson) {
        at++;
      } else {
        const next = this.inString ? afterCharacter(bytes, at) : at + 1;
        if (next > bytes.length && !isLast) break;
        if (bytes[at] === QUOTE) this.inString = !this.inString;
        at = next;
      }
    }
    this.held = bytes.slice(at);
    const rest = bytes.subarray(kept, at);
    return parts.length > 0 ? concat([...parts, rest]) : rest;
  }

  /** A number that holds a secret is replaced whole. Otherwise this gives where to go on. */
  private inNumber(bytes: Uint8Array, start: number, isLast: boolean) {
    let end = start;
    while (end - start < LONGEST_NUMBER && continuesNumber(bytes[end])) end++;
    if (end === bytes.length && !isLast) return UNDECIDED;
    for (let at = start; at < end; at++) {
      const match = this.matcher.at(bytes, at, isLast);
      if (match) return match === UNDECIDED ? match : { ...match, end: Math.max(end, match.end) };
    }
    return end;
  }

  /** Bytes that end a string, or half an escape, spell the secret only by chance. */
  private isWholeInJson(bytes: Uint8Array, start: number, { pattern, end }: Match): boolean {
    if (pattern.width !== 'narrow' || !this.inString) return true;
    let at = start;
    while (at < end && bytes[at] !== QUOTE) at = afterCharacter(bytes, at);
    return at === end;
  }

  private replacement({ pattern, end }: Match, start: number, isNumber: boolean): Uint8Array {
    if (this.content === 'binary') {
      const star = fromLatin1(widen('*', pattern.width));
      return new Uint8Array(end - start).map((_, at) => star[at % star.length] ?? STAR);
    }
    const mark = `[redacted:${pattern.name}]`;
    return fromLatin1(widen(isNumber ? `"${mark}"` : mark, pattern.width));
  }
}

/** In a JSON string, where an escape is one character. */
function afterCharacter(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== BACKSLASH) return at + 1;
  return at + (bytes[at + 1] === U ? 6 : 2);
}
