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

/** Writes to stderr. Flows and servers supply some of the text, so it must not steer the terminal. */
export function tell(text: string): void {
  process.stderr.write(`${text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')}\n`);
}
