import type { Operation } from '../flow/definition.ts';
import { LongNumbers } from '../tables/long-numbers.ts';
import { Abort, alarm, sleep } from './abort.ts';
import { checkpoint } from './checkpoints.ts';
import { startChild } from './child-runs.ts';
import { idempotencyKeyOf } from './keys.ts';
import { StepLog } from './log.ts';
import { retryPolicy } from './retry.ts';
import { SecretGuard } from './secrets/guard.ts';
import type { StepContext } from './step-context.ts';
import { progressReporter } from './step-progress.ts';
import { SubFlows } from './sub-flows.ts';
import { typeOf, type Task } from './task.ts';

export type Called<T> = ({ result: T } | { error: unknown }) & { logs?: string[] };

/**
 * Calls a handler under the task's timeout, and never throws for its sake. One that ignores its
 * signal is left behind at the deadline, and only the step's next attempt waits for it.
 */
export async function callHandler<T>(
  task: Task,
  handler: (context: StepContext) => Promise<T>,
  deadline = task.deadline,
  operation: Operation = task.operation,
): Promise<Called<T>> {
  const { run } = task;
  const abort = new Abort(task.stopped);
  const callOff = alarm(run.ports.clock, deadline, () => abort.abort(task.timedOut()));
  const log = new StepLog();
  const subFlows = new SubFlows(task, abort);
  const guard = new SecretGuard({
    store: run.ports.secrets,
    use: typeOf(run, operation).secrets,
    written: operation.input,
    fetch: run.ports.fetch,
    log: log.add,
  });

  const seen = new LongNumbers();
  async function keep<Value>(working: Promise<Value>): Promise<Value> {
    const value = guard.value(await working);
    run.remember(guard.value(seen.take()));
    return value;
  }
  const call = { abort, log, subFlows, guard, seen, keep };

  async function work(): Promise<Called<T>> {
    try {
      if (abort.aborted) return { error: abort.reason };
      return { result: await keep(handler(contextOf(task, call))) };
    } catch (error) {
      return { error: guard.error(error) };
    }
  }

  try {
    const working = work();
    const called = await abort.race(working);
    if (!called) run.stragglers.add(task.id, working);
    const verdict = await subFlows.close();
    const isCutShort = !called || (abort.aborted && 'error' in called);
    return { ...(isCutShort ? { error: abort.reason } : (verdict ?? called)), logs: log.lines };
  } finally {
    callOff();
    abort.dispose();
  }
}

/** What lasts as long as one call of a handler. */
interface Call {
  abort: Abort;
  log: StepLog;
  subFlows: SubFlows;
  guard: SecretGuard;
  seen: LongNumbers;
  /** Readies what the handler made for the journal. */
  keep: <Value>(working: Promise<Value>) => Promise<Value>;
}

function contextOf(task: Task, { abort, log, subFlows, guard, seen, keep }: Call): StepContext {
  const { run, frame, id, state } = task;
  const { blobs, clock, machine } = run.ports;
  const { header } = run.state;
  const { pacing, persistence } = run.host;
  const unlessAborted = (wait: Promise<void>) => wait.then(() => abort.signal.throwIfAborted());
  const key = state?.key ?? idempotencyKeyOf(header.nonce, id);
  return {
    runId: run.state.id,
    header,
    task: id,
    attempt: state?.attempts ?? 1,
    signal: abort.signal,
    timeout: task.timeout,
    hasRetry: retryPolicy(task.step) !== undefined,
    key,
    idempotencyKey: task.claimsIdempotent ? key : undefined,
    flow: { ...frame.given, results: () => frame.results() },
    blobs: blobs.writingThrough((write) => persistence.insist(write, abort)),
    sandbox: frame.sandbox,
    timeZone: frame.timeZone,
    fetch: guard.fetch,
    secrets: guard,
    machine,
    longNumbers: { seen, known: run.state.longNumbers },
    now: () => clock.now(),
    nextTurn: () => clock.nextTurn(),
    sleep: (duration) => unlessAborted(sleep(clock, clock.now() + duration, abort)),
    pace: (name, interval) => unlessAborted(pacing.turn(name, interval, abort)),
    holdBack: (name, duration) => pacing.hold(name, duration),
    progress: progressReporter(task),
    checkpoint: <T>(name: string, work: () => Promise<T>) =>
      checkpoint(task, abort, name, () => keep(work())) as Promise<T>,
    log: (line) => log.add(guard.message(line)),
    note: (name, payload) => run.note(guard.message(name), guard.value(payload), id),
    publish: (event) => run.host.publish(guard.value(event), key),
    open: (flow, options) => subFlows.open(flow, options),
    startChild: (flow, options) => startChild(task, abort, flow, options),
  };
}
