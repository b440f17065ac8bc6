import { sameJson, type Json } from '../flow/json.ts';
import { Halted } from '../flow/resolve.ts';
import { callHandler, type Called } from './call.ts';
import { StepFailure, Wait } from './outcomes.ts';
import { hasStatusCheck } from './status-check.ts';
import type { StepContext } from './step-context.ts';
import type { Effects } from './step-type.ts';
import type { Stored } from './stored.ts';
import { parseInput, type Task } from './task.ts';
import { takeTurns, withTurns } from './turns.ts';

/** Calls a task's handler once, between its intent and its result. */
export async function attempt(task: Task, given: Json): Promise<void> {
  const { run, id, type, state: past } = task;
  // A copy, since the journal and other steps share the value, and a handler may change it.
  const parsed = parseInput(type, structuredClone(given));
  const isValid = !(parsed instanceof StepFailure);
  if (!past && isValid && (await isPassedOver(task, parsed.value))) return;

  const lines = isValid ? type.lines?.(parsed.value) : undefined;
  const turns = lines && (await takeTurns(task, lines));
  if (lines && !turns) return;

  const effects = effectsOf(task, (isValid && type.effects?.(parsed.value)) || 'none');
  // The passes of a loop are on record, so going on with them is no new attempt.
  const goesOn = past?.status === 'running' && past.body !== undefined;
  try {
    if (!goesOn) {
      const input = past ? undefined : await run.store(given);
      if (run.stopped.aborted) return;
      const earlier = input && earlierTry(task, input);
      run.record({ type: 'task.started', ...id, effects, input, key: earlier?.key });
      // It goes on as an attempt that was cut off, for its status check or a person to decide.
      if (effects === 'once' && earlier?.state.undecided) return;
    }
    if (!isValid) {
      task.fail(parsed);
      return;
    }
    if (effects !== 'none') await run.committed();
  } finally {
    turns?.use();
  }
  // The time that storage took is no fault of the handler.
  const deadline = goesOn ? task.deadline : run.ports.clock.now() + (task.timeout ?? Infinity);
  const handler = (context: StepContext) =>
    type.run(parsed.value, turns ? withTurns(context, turns) : context);
  await recordOutcome(task, await callHandler(task, handler, deadline));
}

async function isPassedOver(task: Task, input: unknown): Promise<boolean> {
  const { run, id, type } = task;
  if (!type.skipIf || id.role !== 'main') return false;
  const called = await callHandler(task, async (context) => type.skipIf?.(input, context));
  if (!('result' in called)) {
    if (task.stopped.aborted) return true;
    // It is asked only once, so a retry would run the step without an answer.
    task.fail(called.error, called.logs, { isFinal: true });
  } else if (called.result !== undefined) {
    const { frame, step } = id;
    run.record({ type: 'step.skipped', frame, step, reason: called.result, passes: true });
  }
  return !('result' in called) || called.result !== undefined;
}

export async function recordOutcome(task: Task, called: Called<unknown>): Promise<void> {
  const { logs } = called;
  if ('error' in called) {
    if (called.error instanceof Halted) return;
    if (task.stopped.aborted) task.abandon(logs);
    else task.fail(called.error, logs);
    return;
  }
  try {
    await recordResult(task, called.result, logs);
  } catch (error) {
    // Such as a result that JSON cannot hold.
    task.fail(error, logs);
  }
}

async function recordResult(task: Task, result: unknown, logs: string[] | undefined) {
  const { run, id } = task;
  const deadline = task.deadline === Infinity ? undefined : task.deadline;
  if (result instanceof Wait) {
    const { until, awaits } = result;
    if (!awaits && (until ?? Infinity) > task.deadline) {
      throw task.timedOut('The wait would outlast');
    }
    run.record({ type: 'task.waiting', ...id, until, deadline, awaits, logs });
  } else if (hasStatusCheck(task)) {
    const awaits = { kind: 'status', ticket: await run.store(result) } as const;
    run.record({ type: 'task.waiting', ...id, deadline, awaits, logs });
  } else {
    await task.succeed(result, logs);
  }
}

function effectsOf({ claimsIdempotent }: Task, declared: Effects): Effects {
  if (declared === 'none' || claimsIdempotent === undefined) return declared;
  return claimsIdempotent ? 'idempotent' : 'once';
}

/** What an earlier run tried may have had its effect, so the same request keeps its key, and its doubt. */
function earlierTry({ frame, id }: Task, input: Stored) {
  const [earlier] = frame.precedent?.tasks(id) ?? [];
  return earlier && sameJson(earlier.state.input, input) ? earlier : undefined;
}
