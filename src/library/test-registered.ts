import { catalogueOf } from '../engine/step-type.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import { WorkflowEngineError } from './errors.ts';
import { LiveRun, type RunHost } from './live-run.ts';
import type { TestFlowOptions } from './options.ts';
import type { Runtime } from './runtime.ts';
import { linked } from './starting.ts';
import { functionSteps } from './workflows/function-steps.ts';
import { invalidWorkflow, registered } from './workflows/registry.ts';

const NO_CHILDREN =
  'A test case cannot use spawnChild, which would start a real run. Mock this step.';

/** Functions that are not mocked are called, but nothing reaches the storage or a subscriber. */
export async function testRegistered(runtime: Runtime, kind: string, options: TestFlowOptions) {
  const { snapshot } = runtime.registry;
  const { folder } = registered(snapshot, kind);
  const { logger, reader, nextTurn, ports } = runtime;
  const host: RunHost = {
    ...{ logger, reader, nextTurn },
    publish: () => undefined,
    spawn: () => Promise.reject(new WorkflowEngineError('UNSUPPORTED_OPERATION', NO_CHILDREN)),
  };
  const functions = functionSteps((id) => new LiveRun(id, snapshot, [], host));
  const catalogue = new Map([...ports.catalogue, ...catalogueOf(functions)]);
  const flow = linked(runtime, snapshot, kind);
  const { testFlow } = await import('./flow-tests.ts');
  try {
    return await testFlow(flow, { ...ports, catalogue }, { ...options, folder });
  } catch (error) {
    throw error instanceof InvalidFlowError ? invalidWorkflow(kind, error) : error;
  }
}
