import { finalFailure } from '../task.ts';
import type { Censor, Hidden } from './censor.ts';
import { formsOf } from './spellings.ts';

/** Text without its secrets, from which `unseal` makes it again. Data cannot imitate a gap. */
export type Sealed = (string | { secret: string; form: number; as: number })[];

const urlSafe = (text: string) => text.replaceAll('+', '-').replaceAll('/', '_');

/** Journals name these by their place. */
const WRITINGS: ((text: string) => string)[] = [
  encodeURIComponent,
  (text) => text,
  urlSafe,
  (text) => text.toUpperCase(),
  (text) => JSON.stringify(text).slice(1, -1),
  (text) => encodeURIComponent(encodeURIComponent(text)),
];
const [IN_URL, AS_IT_IS] = [0, 1];

function formOf(secrets: readonly Hidden[], secret: string, form: number): string {
  const value = secrets.find(({ name }) => name === secret)?.value;
  const text = value === undefined ? undefined : formsOf(value)[form]?.text;
  if (text !== undefined) return text;
  const message = `The next page's address holds the secret "${secret}", which is no longer set.`;
  throw finalFailure('SECRET_UNAVAILABLE', message);
}

export function seal(text: string, censor: Censor): Sealed {
  const bytes = new TextEncoder().encode(text);
  const decode = (from: number, to?: number) => new TextDecoder().decode(bytes.subarray(from, to));
  const parts: Sealed = [];
  let kept = 0;
  for (let at = 0; at < bytes.length; at++) {
    const match = censor.matcher.at(bytes, at, true);
    if (typeof match !== 'object') continue;
    const { name: secret, form } = match.pattern;
    const [plain, found] = [formOf(censor.secrets, secret, form), decode(at, match.end)];
    const before = decode(kept, at);
    const fitting = WRITINGS.flatMap((write, as) => (write(plain) === found ? as : []));
    // A value with nothing to escape fits several. Its place tells how the next would be written.
    const isBare = fitting.includes(AS_IT_IS) && !/[?&][^=&"]+=$/.test(before);
    // One that fits none has a URL's own mix of escapes, which means the same as all of them.
    parts.push(before, { secret, form, as: isBare ? AS_IT_IS : (fitting[0] ?? IN_URL) });
    kept = match.end;
    at = kept - 1;
  }
  return [...parts, decode(kept)];
}

export function unseal(sealed: Sealed, secrets: readonly Hidden[]): string {
  return sealed
    .map((part) =>
      typeof part === 'string'
        ? part
        : WRITINGS[part.as]?.(formOf(secrets, part.secret, part.form)),
    )
    .join('');
}
