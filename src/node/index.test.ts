import { expect, it } from 'vitest';
import * as millrace from './index.ts';

// A released name stays for good, and `export *` would let one slip out unseen.
it('exports these values and no others', () => {
  const names = `
    ConsoleLogger DEFAULT_RETRY_OPTIONS IndexedDBStorageAdapter JournalStorageAdapter
    MemoryEventTransport MemoryRecipeRegistry MemoryStepHandlerRegistry MemoryStorageAdapter
    PlanRunner RuleBasedPlanner RunNotFoundError SQLiteStorageAdapter SilentLogger StepError
    StepFailure StepTimeoutError WaitForRunTimeoutError WorkflowAlreadyRegisteredError
    WorkflowCanceledError WorkflowEngine WorkflowEngineError WorkflowNotFoundError
    WorkflowTimeoutError acceptsAppend calculateRetryDelay createFlowService createRegistry
    createScopedLogger generateId sleep withRetry workflowFromPlan`;
  expect(Object.keys(millrace).sort()).toEqual(names.trim().split(/\s+/));
});
