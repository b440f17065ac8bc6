import type { Failure } from '../../engine/journal.ts';
import { StepFailure } from '../../engine/outcomes.ts';
import type { Step } from '../../flow/definition.ts';
import { milliseconds } from '../../flow/duration.ts';
import { isObject, toJson, withoutUndefined, type JsonObject } from '../../flow/json.ts';
import { asError, StepTimeoutError, WorkflowEngineError } from '../errors.ts';
import type { WorkflowError } from '../types.ts';
import { isFunctionStep } from '../workflows/format.ts';

const UNSPECIFIC = 'COMPONENT_FAILED';

export const isSkippedOnError = (step: Step | undefined) => step?.onError?.action === 'skip';

/** What the journal should keep of something that a program's function threw. */
export function toFailure(thrown: unknown, { retry = true } = {}): StepFailure {
  const { message, stack: trace } = asError(thrown);
  const isOurs = thrown instanceof WorkflowEngineError;
  const { details, ...options } = thrown instanceof StepFailure ? thrown.options : {};
  const cause = isOurs && { cause: { code: thrown.code, details: storable(thrown.details) } };
  return new StepFailure(message, {
    trace,
    ...options,
    details: storable(cause || details),
    ...(!retry && { retry }),
  });
}

/** Details that JSON cannot hold must not keep the failure itself from being recorded. */
function storable(details: unknown): JsonObject | undefined {
  try {
    return details === undefined ? undefined : (toJson(details) as JsonObject);
  } catch {
    return undefined;
  }
}

/** The timeout of a function step, if that is what failed it. What a handler throws has a stack. */
function timeoutOf({ code, stack }: Failure, step: Step | undefined) {
  if (code !== 'TIMEOUT' || stack || !isFunctionStep(step) || step.timeout === undefined) return;
  return new StepTimeoutError(step.id, milliseconds(step.timeout));
}

/** An error of ours without the stack, which would only show where the journal was read. */
export function recordOf({ code, message, details }: WorkflowEngineError): WorkflowError {
  return { code, message, details };
}

/** Why an attempt failed. A flow-file step keeps the code that it has on the command line. */
export function stepError(failure: Failure, step: Step | undefined): WorkflowError {
  const timeout = timeoutOf(failure, step);
  if (timeout) return recordOf(timeout);
  const { message, stack, ...rest } = structuredClone(failure);
  const { cause } = rest.details ?? {};
  const isOurs = rest.code === UNSPECIFIC && isObject(cause) && typeof cause.code === 'string';
  const { code, details } = isOurs ? (cause as unknown as Failure) : rest;
  const isPlain = code === UNSPECIFIC && isFunctionStep(step);
  return withoutUndefined({ code: isPlain ? 'STEP_ERROR' : code, message, stack, details });
}

/** Why a run or a pass failed. For a function, only a `StepFailure` replaces `STEP_ERROR`. */
export function flowError(failure: Failure, step: Step | undefined, attempt = 0): WorkflowError {
  const error = stepError(failure, step);
  if (failure.step === undefined) return error;
  const isWrapped = isFunctionStep(step) && error.code !== failure.code;
  const cause = isWrapped && error.code !== 'STEP_ERROR' && { cause: error.code };
  return {
    ...error,
    code: isWrapped ? 'STEP_ERROR' : error.code,
    details: { ...error.details, ...cause, stepKey: failure.step, attempt },
  };
}
