import type { Json, JsonObject } from '../flow/json.ts';
import type { Answer, Awaited, Failure } from './journal.ts';

/** A handler returns this to end later: at a time, or when what it awaits comes. The journal keeps it. */
export class Wait {
  constructor(
    readonly until: number | undefined,
    readonly awaits?: Exclude<Awaited, { kind: 'status' }>,
  ) {}
}

/** A handler returns this to succeed, and yet have the steps that depend on it skipped. */
export class SkipDependants {
  constructor(
    readonly result: unknown,
    readonly reason: string,
  ) {}
}

export interface StepFailureOptions {
  /** `COMPONENT_FAILED` if left out. */
  code?: string;
  /** False if another try would meet the same end. */
  retry?: boolean;
  /** The least pause before a retry, in milliseconds, if the step's policy grants one. */
  retryAfter?: number;
  details?: JsonObject;
  /** A stack trace to keep with the failure. */
  trace?: string;
}

/** A handler throws this to say more about a failure than its message. */
export class StepFailure extends Error {
  override readonly name = 'StepFailure';

  constructor(
    message: string,
    readonly options: StepFailureOptions = {},
  ) {
    super(message);
  }
}

/** How a sub-flow or a child run ended. */
export type Outcome =
  | { status: 'succeeded'; output: Json; skipped?: boolean }
  | { status: 'failed'; error: Failure }
  | { status: 'cancelled' };

/** Why a `Wait` is over. */
export type Wakening =
  | { kind: 'time' }
  | { kind: 'event'; key?: string; payload: Json }
  | { kind: 'answer'; answer: Answer }
  | { kind: 'run'; id: string; outcome: Outcome };
