import { finalFailure } from '../task.ts';
import type { Censor } from './censor.ts';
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

function formOf({ secrets }: Censor, secret: string, form: number): string {
  const value = secrets.find(({ name }) => name === secret)?.value;
  const text = value === undefined ? undefined : formsOf(value)[form]?.text;
  if (text !== undefined) return text;
  const message = `The next page's address holds the secret "${secret}", which this step cannot use.`;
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
    const [plain, found] = [formOf(censor, secret, form), decode(at, match.end)];
    // Where it has nothing to escape, its place tells how another value would have to be written.
    const isBare =
      found === plain &&
      !(/[?&][^=&"]+=$/.test(decode(0, at)) && found === encodeURIComponent(plain));
    // Any other mix of escapes is a URL's, which means the same when all is escaped.
    const as = isBare
      ? 1
      : Math.max(
          0,
          WRITINGS.findIndex((write) => write(plain) === found),
        );
    parts.push(decode(kept, at), { secret, form, as });
    kept = match.end;
    at = kept - 1;
  }
  return [...parts, decode(kept)];
}

export function unseal(sealed: Sealed, censor: Censor): string {
  return sealed
    .map((part) =>
      typeof part === 'string' ? part : WRITINGS[part.as]?.(formOf(censor, part.secret, part.form)),
    )
    .join('');
}
