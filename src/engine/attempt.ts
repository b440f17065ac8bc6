import type { Operation, Step } from '../flow/definition.ts';
import { formatDuration, milliseconds } from '../flow/duration.ts';
import { messageOf } from '../flow/errors.ts';
import { checkAgainst, sentence } from '../flow/issues.ts';
import type { Json } from '../flow/json.ts';
import type { ErrorCode, TaskId } from './journal.ts';
import { StepLog } from './log.ts';
import { retryDelay } from './next-move.ts';
import type { OwnedRun } from './owned-run.ts';
import { Wait, type Effects } from './step-type.ts';

export interface Task {
  id: TaskId;
  step: Step;
  operation: Operation;
}

/** `idempotent` speaks of the step itself, not of its fallback or compensation. */
const claimsIdempotent = ({ id, step }: Task) => (id.role === 'main' ? step.idempotent : undefined);

function effectsOf(task: Task, declared: Effects): Effects {
  const claim = claimsIdempotent(task);
  if (declared === 'none' || claim === undefined) return declared;
  return claim ? 'idempotent' : 'once';
}

export function recordFailure(
  run: OwnedRun,
  { id, step }: Task,
  { code, message, logs }: { code: ErrorCode; message: string; logs?: string[] },
): void {
  // Another try would meet the same input, so only a handler's own failure earns one.
  const mayPass = code === 'COMPONENT_FAILED' || code === 'TIMEOUT';
  const failures = (run.state.task(id)?.errors.length ?? 0) + 1;
  const delay = mayPass ? retryDelay(step, failures) : undefined;
  const retryAt = delay === undefined ? undefined : run.ports.clock.now() + delay;
  run.record({
    type: 'task.failed',
    ...id,
    error: { code, message, step: id.step },
    retryAt,
    logs,
  });
}

/** Calls a task's handler once, between its intent and its result. */
export async function attempt(run: OwnedRun, task: Task, input: Json): Promise<void> {
  const { id, step, operation } = task;
  const { catalogue, clock, blobs, sandbox } = run.ports;
  const type = catalogue.get(operation.component);
  if (!type) throw new Error(`This Millrace has no component "${operation.component}".`);

  const isStopped = () => run.stopped.aborted;
  const checked = checkAgainst(type.input, input);
  const effects = effectsOf(task, ('value' in checked && type.effects?.(checked.value)) || 'none');
  const stored = run.state.task(id) ? undefined : await run.store(input);
  if (isStopped()) return;
  run.record({ type: 'task.started', ...id, effects, input: stored });

  if ('issues' in checked) {
    const sentences = checked.issues.map((each) =>
      sentence(each.path, each.complaint, 'The input'),
    );
    recordFailure(run, task, { code: 'INVALID_INPUT', message: sentences.slice(0, 5).join(' ') });
    return;
  }
  if (effects !== 'none') await run.committed();

  const timeout = step.timeout === undefined ? undefined : milliseconds(step.timeout);
  const deadline = clock.now() + (timeout ?? Infinity);
  const allowed = `its timeout of ${formatDuration(timeout ?? 0)}`;
  const own = new AbortController();
  if (timeout !== undefined) void clock.sleepUntil(deadline, own.signal).then(() => own.abort());
  const signal = AbortSignal.any([run.stopped, own.signal]);
  const key = [run.state.header.nonce, encodeURIComponent(id.step.toWellFormed())].join('-');
  const log = new StepLog();

  try {
    signal.throwIfAborted();
    // Awaited even after a timeout, so that an attempt never overlaps the next.
    const result = await type.run(checked.value, {
      runId: run.state.id,
      signal,
      timeout,
      idempotencyKey: claimsIdempotent(task) ? key : undefined,
      blobs,
      sandbox,
      fetch: run.ports.fetch,
      now: () => clock.now(),
      log: log.add,
    });
    own.signal.throwIfAborted();
    if (!(result instanceof Wait)) {
      run.record({
        type: 'task.succeeded',
        ...id,
        output: await run.store(result),
        logs: log.lines,
      });
    } else if (result.until <= deadline) {
      run.record({ type: 'task.waiting', ...id, until: result.until });
    } else {
      const message = `The wait would outlast ${allowed}.`;
      recordFailure(run, task, { code: 'TIMEOUT', message });
    }
  } catch (error) {
    if (isStopped()) return;
    const code = own.signal.aborted ? 'TIMEOUT' : 'COMPONENT_FAILED';
    const message = own.signal.aborted
      ? `It took longer than ${allowed}.`
      : messageOf(error).slice(0, 4000);
    recordFailure(run, task, { code, message, logs: log.lines });
  } finally {
    if (timeout !== undefined) own.abort();
  }
}
