import { isDiskFull } from '../../blobs/errors.ts';
import { messageOf } from '../../flow/errors.ts';
import { InvalidFlowError } from '../../flow/problems.ts';

export const EXIT = { failure: 1, usage: 2, notFound: 3 } as const;

export class ExitError extends Error {
  constructor(
    readonly exitCode: (typeof EXIT)[keyof typeof EXIT],
    message: string,
  ) {
    super(message);
  }
}

export function exitCodeOf(error: unknown): number {
  if (error instanceof ExitError) return error.exitCode;
  return error instanceof InvalidFlowError ? EXIT.usage : EXIT.failure;
}

/** The message of an error, with what to do if it is a full disk. */
export function explained(error: unknown): string {
  const advice =
    '\nThe disk is full. "millrace storage" shows what takes the space, and "millrace storage collect" frees it.';
  return messageOf(error) + (isDiskFull(error) ? advice : '');
}

/** Flows and servers supply some of the text, so it must neither steer the terminal nor reorder a line. */
const harmless = (text: string) =>
  text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, '\uFFFD');

/** Writes progress, or an error, to stderr. */
export function tell(text: string): void {
  process.stderr.write(`${harmless(text)}\n`);
}

/** Writes a result that is meant for people to stdout. */
export function print(text: string): void {
  process.stdout.write(`${harmless(text)}\n`);
}

/** JSON leaves some control characters as they are. Escaped, they are the same value. */
export function printJson(value: unknown): void {
  const escape = (sign: string) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const json = JSON.stringify(value, null, 2);
  process.stdout.write(`${json.replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escape)}\n`);
}
