import { milliseconds } from '../flow/duration.ts';
import { messageOf } from '../flow/errors.ts';
import { sleep } from './abort.ts';
import { callHandler } from './call.ts';
import { askDeclared } from './declared-status.ts';
import { StepFailure } from './outcomes.ts';
import type { StepContext } from './step-context.ts';
import { load } from './stored.ts';
import { finalFailure, parseInput, type Task } from './task.ts';

const DEFAULT_PAUSE = 1000;
/** A check that fails says nothing about the work, so it is asked this often in a row. */
const TRIES = 3;

const declaredCheck = ({ id, step }: Task) => (id.role === 'main' ? step.status : undefined);

export function hasStatusCheck(task: Task): boolean {
  return (declaredCheck(task) ?? task.type.status) !== undefined;
}

/** Asks a task's status check until its work has ended. Polls leave no entries. */
export async function pollStatus(task: Task): Promise<void> {
  const { run, id } = task;
  const { clock } = run.ports;
  const { ticket, every, ask } = await checkOf(task);
  // Without a real pause, a check that answers at once would freeze the thread.
  const pause = Math.max(every, 1);

  async function look() {
    // The work may have been done in time while nobody was there to ask, so one look is always due.
    const isOver = clock.now() >= task.deadline;
    const deadline = isOver ? clock.now() + (task.timeout ?? 0) : task.deadline;
    return { ...(await callHandler(task, ask, deadline, declaredCheck(task))), isOver };
  }

  for (let faults = 0; ;) {
    const called = await run.gate.pass(task.stopped, look);
    if (!called || task.stopped.aborted) return;
    const { logs, isOver } = called;
    const wasCutOff = task.state?.status === 'running';
    const status = 'result' in called ? called.result : undefined;
    faults = status ? 0 : faults + 1;

    if (status?.state === 'done') {
      return task
        .succeed(status.result ?? ticket, logs)
        .catch((error: unknown) => task.fail(error));
    }
    if (status?.state === 'failed') {
      task.fail(new Error(status.message ?? 'Its status check says that it failed.'), logs);
      return;
    }
    if (status?.state === 'absent' && wasCutOff) {
      run.record({ type: 'task.released', ...id });
      return;
    }
    if ('error' in called && faults >= TRIES) {
      const message = `Its status check failed ${TRIES} times: ${messageOf(called.error)}`;
      // Another attempt could do the work twice.
      if (wasCutOff) run.record({ type: 'task.doubted', ...id, logs: [message] });
      else task.fail(finalFailure('COMPONENT_FAILED', message), logs);
      return;
    }
    if (status && wasCutOff)
      run.record({ type: 'task.waiting', ...id, awaits: { kind: 'status' } });
    if (isOver && task.state?.status === 'waiting') {
      task.fail(task.timedOut(), logs);
      return;
    }
    await sleep(clock, Math.min(clock.now() + pause, task.deadline), task.stopped);
  }
}

async function checkOf(task: Task) {
  const { type, state, run } = task;
  const { blobs } = run.ports;
  const awaits = state?.status === 'waiting' ? state.awaits : undefined;
  const stored = awaits?.kind === 'status' ? awaits.ticket : undefined;
  const ticket = stored && (await load(blobs, stored));
  const declared = declaredCheck(task);
  if (declared) {
    const ask = (context: StepContext) => askDeclared(task, declared, ticket ?? null, context);
    return { ticket, ask, every: milliseconds(declared.every ?? DEFAULT_PAUSE) };
  }

  const parsed = parseInput(type, state?.input ? await load(blobs, state.input) : null);
  const input = parsed instanceof StepFailure ? undefined : parsed.value;
  const ask = async (context: StepContext) => {
    const status = await type.status?.check(input, context, ticket);
    if (status && ['pending', 'done', 'failed', 'absent'].includes(status.state)) return status;
    throw new Error('It must return a "state" of pending, done, failed or absent.');
  };
  return { ticket, ask, every: type.status?.every?.(input) ?? DEFAULT_PAUSE };
}
