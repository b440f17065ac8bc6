import type { Operation, Step } from '../flow/definition.ts';
import { messageOf } from '../flow/errors.ts';
import { checkAgainst, sentence, type Issue } from '../flow/issues.ts';
import type { Json } from '../flow/json.ts';
import { Deadline } from './deadline.ts';
import type { ErrorCode, TaskId } from './journal.ts';
import { StepLog } from './log.ts';
import type { OwnedRun } from './owned-run.ts';
import { failureEvent } from './retry.ts';
import { Wait, type Effects, type StepContext } from './step-type.ts';

export interface Task {
  id: TaskId;
  step: Step;
  operation: Operation;
}

/** Calls a task's handler once, between its intent and its result. */
export async function attempt(run: OwnedRun, task: Task, input: Json): Promise<void> {
  const { component } = task.operation;
  const type = run.ports.catalogue.get(component);
  if (!type) throw new Error(`This Millrace has no component "${component}". Update to go on.`);

  const checked = checkAgainst(type.input, input);
  const effects = effectsOf(task, ('value' in checked && type.effects?.(checked.value)) || 'none');
  const stored = run.state.task(task.id) ? undefined : await run.store(input);
  if (run.stopped.aborted) return;
  run.record({ type: 'task.started', ...task.id, effects, input: stored });

  if ('issues' in checked) {
    const message = describeIssues(checked.issues);
    run.record(failureEvent(run, task, { code: 'INVALID_INPUT', message }));
    return;
  }
  if (effects !== 'none') await run.committed();
  await recordOutcome(run, task, (context) => type.run(checked.value, context));
}

async function recordOutcome(
  run: OwnedRun,
  task: Task,
  handler: (context: StepContext) => Promise<unknown>,
): Promise<void> {
  const deadline = new Deadline(run.ports.clock, task.step.timeout);
  const log = new StepLog();
  const fail = (code: ErrorCode, message: string) =>
    run.record(failureEvent(run, task, { code, message, logs: log.lines }));

  try {
    run.stopped.throwIfAborted();
    // Awaited even after a timeout, so that an attempt never overlaps the next.
    const result = await handler(contextOf(run, task, deadline, log));
    deadline.signal.throwIfAborted();
    if (!(result instanceof Wait)) {
      const output = await run.store(result);
      run.record({ type: 'task.succeeded', ...task.id, output, logs: log.lines });
    } else if (result.until <= deadline.time) {
      run.record({ type: 'task.waiting', ...task.id, until: result.until });
    } else {
      fail('TIMEOUT', `The wait would outlast ${deadline.description}.`);
    }
  } catch (error) {
    if (run.stopped.aborted) return;
    if (deadline.signal.aborted) fail('TIMEOUT', `It took longer than ${deadline.description}.`);
    else fail('COMPONENT_FAILED', messageOf(error));
  } finally {
    deadline.clear();
  }
}

function contextOf(run: OwnedRun, task: Task, deadline: Deadline, log: StepLog): StepContext {
  const { blobs, sandbox, fetch, clock } = run.ports;
  const { id, header } = run.state;
  return {
    runId: id,
    signal: AbortSignal.any([run.stopped, deadline.signal]),
    timeout: deadline.timeout,
    idempotencyKey: claimsIdempotent(task)
      ? `${header.nonce}-${encodeURIComponent(task.id.step.toWellFormed())}`
      : undefined,
    blobs,
    sandbox,
    fetch,
    now: () => clock.now(),
    log: log.add,
  };
}

/** `idempotent` speaks of the step itself, not of its fallback or compensation. */
function claimsIdempotent({ id, step }: Task): boolean | undefined {
  return id.role === 'main' ? step.idempotent : undefined;
}

function effectsOf(task: Task, declared: Effects): Effects {
  const claim = claimsIdempotent(task);
  if (declared === 'none' || claim === undefined) return declared;
  return claim ? 'idempotent' : 'once';
}

function describeIssues(issues: Issue[]): string {
  return issues
    .slice(0, 5)
    .map(({ path, complaint }) => sentence(path, complaint, 'The input'))
    .join(' ');
}
