import { messageOf } from '../flow/errors.ts';
import { withoutUndefined } from '../flow/json.ts';
import type { WorkflowError } from './types.ts';

/** What the library throws. Programs tell its errors apart by `code`. */
export class WorkflowEngineError extends Error {
  override name = 'WorkflowEngineError';

  constructor(
    readonly code: string,
    message: string,
    readonly details?: Record<string, unknown>,
  ) {
    super(message);
  }

  /** The record of anything that was thrown. One of ours keeps its own code. */
  static fromError(error: unknown, defaultCode = 'UNKNOWN_ERROR'): WorkflowError {
    if (error instanceof WorkflowEngineError) return error.toRecord();
    const stack = error instanceof Error ? error.stack : undefined;
    return withoutUndefined({ code: defaultCode, message: messageOf(error), stack });
  }

  toRecord(): WorkflowError {
    const { code, message, stack, details } = this;
    return withoutUndefined({ code, message, stack, details });
  }
}

export class WorkflowNotFoundError extends WorkflowEngineError {
  override name = 'WorkflowNotFoundError';

  constructor(kind: string) {
    const message = `Workflow "${kind}" is not registered. Call registerWorkflow or registerFlow first.`;
    super('WORKFLOW_NOT_FOUND', message, { kind });
  }
}

export class WorkflowAlreadyRegisteredError extends WorkflowEngineError {
  override name = 'WorkflowAlreadyRegisteredError';

  constructor(kind: string) {
    const message = `Workflow "${kind}" is already registered. Unregister it first, or choose another kind.`;
    super('WORKFLOW_ALREADY_REGISTERED', message, { kind });
  }
}

export class RunNotFoundError extends WorkflowEngineError {
  override name = 'RunNotFoundError';

  constructor(runId: string) {
    super('RUN_NOT_FOUND', `Run "${runId}" was not found in this storage.`, { runId });
  }
}

export class StepError extends WorkflowEngineError {
  override name = 'StepError';

  constructor(
    readonly stepKey: string,
    message: string,
    readonly attempt: number,
    override readonly cause?: Error,
  ) {
    super('STEP_ERROR', message, { stepKey, attempt });
  }
}

export class StepTimeoutError extends WorkflowEngineError {
  override name = 'StepTimeoutError';

  constructor(
    readonly stepKey: string,
    readonly timeoutMs: number,
  ) {
    const message = `Step "${stepKey}" timed out after ${timeoutMs}ms.`;
    super('STEP_TIMEOUT', message, { stepKey, timeoutMs });
  }
}

export class WorkflowCanceledError extends WorkflowEngineError {
  override name = 'WorkflowCanceledError';

  constructor(runId: string) {
    super('WORKFLOW_CANCELED', `Run "${runId}" was canceled.`, { runId });
  }
}

export class WorkflowTimeoutError extends WorkflowEngineError {
  override name = 'WorkflowTimeoutError';

  constructor(
    runId: string,
    readonly timeoutMs: number,
  ) {
    const message = `Run "${runId}" timed out after ${timeoutMs}ms.`;
    super('WORKFLOW_TIMEOUT', message, { runId, timeoutMs });
  }
}

export class WaitForRunTimeoutError extends WorkflowEngineError {
  override name = 'WaitForRunTimeoutError';

  constructor(
    readonly runId: string,
    readonly timeoutMs: number,
  ) {
    const message = `Timeout: run "${runId}" has not ended after ${timeoutMs}ms. It was not stopped, so you can wait again.`;
    super('WAIT_FOR_RUN_TIMEOUT', message, { runId, timeoutMs });
  }
}

export const asError = (thrown: unknown): Error =>
  thrown instanceof Error ? thrown : new Error(String(thrown));
