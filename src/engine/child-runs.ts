import { isObject, own, type Json } from '../flow/json.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import { linkFlows, readSubFlow } from '../flow/sub-flows.ts';
import { idempotencyKeyOf, runIdFor } from './keys.ts';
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

  const earlier = task.state?.child ?? frame.precedent?.tasks(taskId)[0]?.state.child;
  const hasEnded = earlier !== undefined && (await run.host.endOf(earlier, task.stopped));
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
      from: hasEnded ? { run: earlier } : undefined,
      folder: header.folder,
      flowKeys: header.flowKeys,
    });
  } catch (error) {
    throw error instanceof InvalidFlowError ? unfit(error) : error;
  }
  return id;
}
