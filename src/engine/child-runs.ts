import type { Flow } from '../flow/definition.ts';
import { isObject, own, sameJson, type Json } from '../flow/json.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import { linkFlows, readSubFlow } from '../flow/sub-flows.ts';
import { complete } from './given.ts';
import { idempotencyKeyOf, runIdFor } from './keys.ts';
import { loadRun } from './reading.ts';
import type { ChildOptions } from './step-context.ts';
import { MAX_DEPTH } from './sub-flows.ts';
import { finalFailure, type Task } from './task.ts';
import { findFlow, unfit } from './versions.ts';

/** Starts a run of its own for a task. Its id derives from the task, so a crash cannot start two. */
export async function startChild(task: Task, given: Json, options: ChildOptions = {}) {
  const { run, id: taskId, frame } = task;
  const { header } = run.state;
  const depth = (header.parent?.depth ?? 0) + 1;
  if (depth > MAX_DEPTH) {
    const message = `Child runs are nested more than ${MAX_DEPTH} deep. Does a flow start itself without end?`;
    throw finalFailure('INVALID_INPUT', message);
  }
  const { flow, flows } = await findFlow(task, given);
  const find = (name: string) => {
    const value = own(flows, name);
    return isObject(value) ? readSubFlow(value, frame.flow) : undefined;
  };
  const name = typeof given === 'string' && own(flows, given) ? given : (flow.name ?? taskId.step);
  const flowKey = (own(header.flowKeys ?? {}, name) as string | undefined) ?? name;
  const { idempotencyKey, input, variables, delay, priority = header.priority } = options;
  const attemptKey = `${idempotencyKeyOf(header.nonce, taskId)}:${task.state?.errors.length ?? 0}`;
  const id = await runIdFor(flowKey, idempotencyKey ?? attemptKey);

  const earlier = await earlierChild(task, flow, input);
  if (task.stopped.aborted) throw task.stopped.reason;
  try {
    await run.host.start({
      id,
      flow: linkFlows({ name, ...flow }, run.ports.catalogue, find),
      flowKey,
      input,
      variables,
      inherited: frame.given.variables,
      delay,
      priority,
      parent: { run: run.state.id, step: taskId.step, depth },
      from: earlier === undefined ? undefined : { run: earlier },
      folder: header.folder,
      flowKeys: header.flowKeys,
    });
  } catch (error) {
    throw error instanceof InvalidFlowError ? unfit(error) : error;
  }
  return id;
}

/** The child that an earlier attempt or run waited for with this input. Its finished steps are kept. */
async function earlierChild(task: Task, flow: Flow, input: Json = {}): Promise<string | undefined> {
  const { run, frame, id } = task;
  const child = task.state?.child ?? frame.precedent?.tasks(id)[0]?.state.child;
  if (child === undefined || !(await run.ports.journal.find(child))) return undefined;
  const state = await run.host.endOf(child, task.stopped);
  const had = state && (await loadRun(run.ports.blobs, state)).given.input;
  return sameJson(had, complete(flow, { input, variables: {} }).given.input) ? child : undefined;
}
