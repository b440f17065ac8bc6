import { expect, it } from 'vitest';
import * as library from './index.ts';

const { WorkflowEngineError } = library;

it.each([
  ['WorkflowEngineError', ['MINE', 'No.', { a: 1 }], 'MINE', { a: 1 }],
  ['WorkflowNotFoundError', ['k'], 'WORKFLOW_NOT_FOUND', { kind: 'k' }],
  ['WorkflowAlreadyRegisteredError', ['k'], 'WORKFLOW_ALREADY_REGISTERED', { kind: 'k' }],
  ['RunNotFoundError', ['r'], 'RUN_NOT_FOUND', { runId: 'r' }],
  ['StepError', ['s', 'No.', 2], 'STEP_ERROR', { stepKey: 's', attempt: 2 }],
  ['StepTimeoutError', ['s', 5], 'STEP_TIMEOUT', { stepKey: 's', timeoutMs: 5 }],
  ['WorkflowCanceledError', ['r'], 'WORKFLOW_CANCELED', { runId: 'r' }],
  ['WorkflowTimeoutError', ['r', 5], 'WORKFLOW_TIMEOUT', { runId: 'r', timeoutMs: 5 }],
  ['WaitForRunTimeoutError', ['r', 5], 'WAIT_FOR_RUN_TIMEOUT', { runId: 'r', timeoutMs: 5 }],
])('%s has its name, code and record', (name, given, code, details) => {
  const error = new library[name](...given);
  expect([error.name, error instanceof WorkflowEngineError]).toEqual([name, true]);
  const record = { code, details, message: error.message, stack: error.stack };
  expect([error.toRecord(), WorkflowEngineError.fromError(error, 'OTHER')]).toEqual([
    record,
    record,
  ]);
});

it('makes a record of anything else that is thrown', () => {
  const error = new TypeError('No.');
  expect(WorkflowEngineError.fromError(error, 'MINE')).toEqual({
    code: 'MINE',
    message: 'No.',
    stack: error.stack,
  });
  expect(WorkflowEngineError.fromError(404)).toEqual({ code: 'UNKNOWN_ERROR', message: '404' });
  expect(new library.StepError('s', 'No.', 1, error).cause).toBe(error);
});
