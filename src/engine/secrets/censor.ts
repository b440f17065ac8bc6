import { messageOf } from '../../flow/errors.ts';
import type { Json } from '../../flow/json.ts';
import { Halted } from '../../flow/resolve.ts';
import { parseExactJson } from '../../tables/exact-json.ts';
import { StepFailure, type StepFailureOptions } from '../outcomes.ts';
import { Matcher } from './matcher.ts';
import { Redactor, type Content } from './redactor.ts';
import { asLatin1, fromLatin1 } from './spellings.ts';

export interface Hidden {
  name: string;
  value: string;
}

const MOST_MATCHERS = 16;
/** The items of a loop all want the same one. */
const matchers = new Map<string, Matcher>();

function matcherFor(secrets: readonly Hidden[]): Matcher {
  const key = JSON.stringify(secrets.map(({ name, value }) => [name, value]));
  const matcher = matchers.get(key) ?? new Matcher(secrets);
  if (!matchers.has(key) && matchers.size >= MOST_MATCHERS) matchers.clear();
  matchers.set(key, matcher);
  return matcher;
}

/** Takes some secrets out of anything. What holds none comes back as the same value. */
export class Censor {
  readonly matcher: Matcher;

  constructor(
    readonly secrets: readonly Hidden[],
    private readonly onFound: (name: string) => void = () => undefined,
  ) {
    this.matcher = matcherFor(secrets);
  }

  redactor(content: Content): Redactor {
    return new Redactor(this.matcher, content, this.onFound);
  }

  finds(content: string | Uint8Array): boolean {
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    return bytes.some((_, at) => this.matcher.at(bytes, at, true));
  }

  text(text: string, content: Content = 'text'): string {
    const bytes = new TextEncoder().encode(text);
    const clean = this.redactor(content).push(bytes, true);
    if (clean.buffer === bytes.buffer) return text;
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(clean);
  }

  /** A header or a status text, which has one byte in each character. */
  latin1(text: string): string {
    if (/[^\0-\xff]/.test(text)) return encodeURI(this.text(text));
    return asLatin1(this.redactor('text').push(fromLatin1(text), true));
  }

  value<T>(value: T): T | Json {
    const text = JSON.stringify(value) as string | undefined;
    const clean = text && this.text(text, 'json');
    return clean === undefined || clean === text ? value : parseExactJson(clean);
  }

  /** One that held a secret loses its `cause` too. */
  error(error: unknown): unknown {
    if (error instanceof Halted) return error;
    const message = this.text(messageOf(error));
    const options = error instanceof StepFailure ? error.options : undefined;
    const clean = this.value(options) as StepFailureOptions | undefined;
    if (message === messageOf(error) && clean === options) return error;
    return clean ? new StepFailure(message, clean) : new Error(message);
  }
}
