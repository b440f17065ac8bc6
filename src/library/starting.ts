import { runIdFor } from '../engine/keys.ts';
import { readRun } from '../engine/reading.ts';
import type { StartRequest } from '../engine/request.ts';
import type { Flow } from '../flow/definition.ts';
import { messageOf } from '../flow/errors.ts';
import { isObject, toJson, withoutUndefined, type JsonObject } from '../flow/json.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import { linkFlows } from '../flow/sub-flows.ts';
import { RunNotFoundError, WorkflowEngineError } from './errors.ts';
import { generateId } from './id.ts';
import type { RetryRunOptions, StartRunOptions } from './options.ts';
import type { Runtime } from './runtime.ts';
import { isStandard, validate } from './schema.ts';
import { invalidOption } from './storage/paging.ts';
import { limitOf, withResultsAsOutput } from './workflows/compile.ts';
import { checkHandlers } from './workflows/handlers.ts';
import { invalidWorkflow, registered, type Snapshot } from './workflows/registry.ts';

const refused = (message: string) =>
  new WorkflowEngineError('INVALID_INPUT', `The run cannot start. ${message}`);

/** A registered flow with all those that it calls. */
export function linked({ ports }: Runtime, snapshot: Snapshot, kind: string): Flow {
  return linkFlows(registered(snapshot, kind).flow, ports.catalogue, (name) => {
    const found = snapshot.get(name);
    return found?.isChain ? withResultsAsOutput(found.flow) : found?.flow;
  });
}

export async function startRun(
  runtime: Runtime,
  options: StartRunOptions<unknown>,
  parentStep?: string,
): Promise<string> {
  const { snapshot } = runtime.registry;
  const { kind, idempotencyKey: key, variant, priority, stepConcurrency } = options;
  // A database gives null for a run without a parent.
  const parentRunId = options.parentRunId ?? undefined;
  const { definition, folder } = registered(snapshot, kind);
  for (const [name, id] of Object.entries({ idempotencyKey: key, parentRunId })) {
    if (id === undefined || (typeof id === 'string' && id !== '')) continue;
    throw invalidOption(`"${name}" must be text that is not empty.`);
  }
  // Copied before the first await, since the caller may go on to change them.
  const { metadata, variables, from, ...given } = copyOfData(options);
  let { input } = given;
  const { inputSchema: schema } = definition;
  if (schema && isStandard(schema) && (input !== undefined || from?.run === undefined)) {
    const verdict = await validate(schema, input ?? {});
    if ('faults' in verdict) throw refused(`The input is not valid. ${verdict.faults}`);
    input = toJson(verdict.value);
  }
  const flow = linked(runtime, snapshot, kind);
  const timeout = limitOf(options.timeout) ?? usualTimeout(runtime, flow);
  return launch(runtime, snapshot, {
    id: key === undefined ? generateId() : await runIdFor(kind, key),
    flowKey: kind,
    parent: parentRunId === undefined ? undefined : { run: parentRunId, step: parentStep },
    // A time that has passed is no fault.
    delay: options.delay && Math.max(0, options.delay),
    ...{ flow, folder, input, metadata, variables, variant, from },
    ...{ priority, stepConcurrency, timeout },
  });
}

export async function retryRun(runtime: Runtime, runId: string, options: RetryRunOptions) {
  const { snapshot } = runtime.registry;
  const { journal, catalogue } = runtime.ports;
  const earlier = await readRun(journal, runId, true);
  if (!earlier) throw new RunNotFoundError(runId);
  const { flow: kind, version, parent } = earlier.header;
  const flow = options.useCurrentDefinition ? linked(runtime, snapshot, kind) : undefined;
  if (!flow) checkHandlers((await runtime.reader.flow(version)).flow, snapshot, catalogue);
  return launch(runtime, snapshot, {
    id: generateId(),
    from: { run: runId, step: options.step, failedItems: options.failedItems },
    timeout: flow && usualTimeout(runtime, flow),
    ...{ flowKey: kind, flow, parent },
  });
}

const usualTimeout = ({ defaultTimeout }: Runtime, flow: Flow) =>
  flow.timeout === undefined ? defaultTimeout : undefined;

function copyOfData({ input, metadata, variables, from }: StartRunOptions<unknown>) {
  const parts = Object.entries({ input, metadata, variables, from }).flatMap(([name, value]) => {
    if (value === undefined || value === null) return [];
    if (name !== 'input' && !isObject(value)) throw invalidOption(`"${name}" must be an object.`);
    try {
      return [[name, toJson(value)]];
    } catch (error) {
      throw refused(`Its ${name} cannot be stored as JSON: ${messageOf(error)}`);
    }
  });
  const copies = Object.fromEntries(parts) as JsonObject;
  return copies as Pick<StartRequest, 'input' | 'metadata' | 'variables' | 'from'>;
}

function launch(runtime: Runtime, snapshot: Snapshot, request: StartRequest): Promise<string> {
  const { id } = request;
  return runtime.whileOpen(async () => {
    if (!runtime.starting.has(id)) runtime.starting.set(id, snapshot);
    try {
      runtime.watch(id, await runtime.engine.start(withoutUndefined(request)));
    } catch (error) {
      if (!(error instanceof InvalidFlowError)) throw error;
      const isInFlow = error.problems.some(({ path }) => path.length > 0);
      throw isInFlow ? invalidWorkflow(request.flowKey, error) : refused(error.message);
    } finally {
      runtime.starting.delete(id);
    }
    await runtime.live.get(id)?.announcer.hasTold(1);
    return id;
  });
}
