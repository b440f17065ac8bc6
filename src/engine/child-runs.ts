import type { Flow } from '../flow/definition.ts';
import { isObject, own, sameJson, type Json } from '../flow/json.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import { linkFlows, readSubFlow } from '../flow/sub-flows.ts';
import { longNumbersIn } from '../tables/exact-json.ts';
import type { Abort } from './abort.ts';
import { complete } from './given.ts';
import { idempotencyKeyOf, runIdFor } from './keys.ts';
import { loadRun } from './reading.ts';
import type { ChildOptions } from './step-context.ts';
import { MAX_DEPTH } from './sub-flows.ts';
import { finalFailure, type Task } from './task.ts';
import { findFlow, unfit } from './versions.ts';

/** Starts a run of its own for a task. Its id derives from the task, so a crash cannot start two. */
export async function startChild(
  task: Task,
  abort: Abort,
  given: Json,
  options: ChildOptions = {},
) {
  const { run, id: taskId, frame } = task;
  const { header } = run.state;
  const depth = (header.parent?.depth ?? 0) + 1;
  if (depth > MAX_DEPTH) {
    const message = `Child runs are nested more than ${MAX_DEPTH} deep. Does a flow start itself without end?`;
    throw finalFailure('INVALID_INPUT', message);
  }
  const { flow, flows, home } = await findFlow(task, given);
  const find = (name: string) => {
    const value = own(flows, name);
    return isObject(value) ? readSubFlow(value, home.flow) : undefined;
  };
  const name = typeof given === 'string' && own(flows, given) ? given : (flow.name ?? taskId.step);
  const flowKey = (own(header.flowKeys ?? {}, name) as string | undefined) ?? name;
  const { idempotencyKey, input, variables, delay, priority = header.priority } = options;
  const attemptKey = `${idempotencyKeyOf(header.nonce, taskId)}:${task.state?.errors.length ?? 0}`;
  const id = await runIdFor(flowKey, idempotencyKey ?? attemptKey);

  const earlier = await earlierChild(task, id, abort, flow, input);
  if (abort.aborted) throw abort.reason;
  if (options.awaited) run.record({ type: 'task.spawning', ...taskId, child: id });
  try {
    await run.host.start({
      id,
      flow: linkFlows({ name, ...inZone(flow, frame.timeZone) }, run.ports.catalogue, find),
      flowKey,
      input,
      variables,
      inherited: frame.given.variables,
      delay,
      priority,
      metadata: options.metadata,
      parent: { run: run.state.id, step: taskId.step, depth },
      from: earlier === undefined ? undefined : { run: earlier },
      longNumbers: [
        longNumbersIn([input, variables, frame.given.variables], run.state.longNumbers) ?? [],
      ].flat(),
      folder: header.folder,
      flowKeys: header.flowKeys,
    });
  } catch (error) {
    throw error instanceof InvalidFlowError ? unfit(error) : error;
  }
  return id;
}

/** A child run has no frame around it, so its version holds the zone that it inherits. */
const inZone = (flow: Flow, timezone: string | undefined): Flow =>
  timezone === undefined || flow.timezone !== undefined ? flow : { ...flow, timezone };

/** The child that an earlier attempt or run waited for with this input. Its finished steps are kept. */
async function earlierChild(task: Task, next: string, abort: Abort, flow: Flow, input: Json = {}) {
  const { run, frame, id } = task;
  const tries = [task.state, ...(frame.precedent?.tasks(id) ?? []).map(({ state }) => state)];
  for (const child of tries.flatMap((each) => each?.children?.toReversed() ?? [])) {
    if (child === next || !(await run.ports.journal.find(child))) continue;
    // An attempt that timed out while it was starting its child has left that running.
    await run.host.cancel(child);
    const state = await run.host.endOf(child, abort);
    const had = state && (await loadRun(run.ports.blobs, state)).given.input;
    return sameJson(had, complete(flow, { input, variables: {} }).given.input) ? child : undefined;
  }
  return undefined;
}
