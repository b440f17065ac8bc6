import type { BlobStore } from '../blobs/store.ts';
import { alarm, sleep, type Abort } from './abort.ts';
import { recordOutcome } from './attempt.ts';
import type { Ending, News } from './journal.ts';
import { cancelOrphans } from './orphans.ts';
import { StepFailure, type Outcome, type Wakening } from './outcomes.ts';
import { endOfWait, type Waiting } from './step-state.ts';
import { load } from './stored.ts';
import { finalFailure, parseInput, type Task } from './task.ts';

async function outcomeOf(blobs: BlobStore, ending: Ending): Promise<Outcome> {
  if (ending.status !== 'succeeded') return ending;
  return { status: 'succeeded', output: await load(blobs, ending.output) };
}

/** Waits until something happens that bears on a waiting task, and records it if it ends the wait. */
export async function waitFor(task: Task, waiting: Waiting): Promise<void> {
  const { run, id } = task;
  if (waiting.news) return wake(task, await wakeningOf(run.ports.blobs, waiting.news));

  const end = endOfWait(waiting);
  // What came in time counts even if nobody was there to see it, so the look comes first.
  const isOver = run.ports.clock.now() >= end;
  if (isOver && waiting.awaits) await run.catchUp();
  await run.untilTold(id, task.halted, (nap) => lookForNews(task, waiting, nap));
  if (!isOver || task.state !== waiting || run.stopped.aborted) return;

  await cancelOrphans(run, [task.state]);
  if (end === waiting.until) await wake(task, { kind: 'time' });
  else task.fail(task.timedOut('It waited for longer than'));
}

async function lookForNews(task: Task, waiting: Waiting, nap: Abort): Promise<void> {
  const { run, id } = task;
  const { clock } = run.ports;
  const { awaits } = waiting;
  const end = endOfWait(waiting);
  const notify = (news: News) => run.record({ type: 'task.notified', ...id, news });

  if (awaits?.kind === 'run') {
    if (!(await run.ports.journal.find(awaits.id))) {
      task.fail(finalFailure('COMPONENT_FAILED', `Its child run ${awaits.id} was deleted.`));
      return;
    }
    const callOff = alarm(clock, end, () => nap.abort());
    const child = await run.host.endOf(awaits.id, nap).finally(callOff);
    if (child?.ending && (child.endedAt ?? 0) <= end) {
      run.remember(child.longNumbers.record);
      notify({ kind: 'run', id: awaits.id, ending: child.ending });
    }
    return;
  }
  if (awaits?.kind === 'event') await run.inbox.take(awaits, end, nap, notify);
  await sleep(clock, end, nap);
}

async function wakeningOf(blobs: BlobStore, news: News): Promise<Wakening> {
  switch (news.kind) {
    case 'answer':
      return news;
    case 'event':
      return { kind: 'event', key: news.key, payload: await load(blobs, news.payload) };
    case 'run':
      return { kind: 'run', id: news.id, outcome: await outcomeOf(blobs, news.ending) };
  }
}

async function wake(task: Task, wakening: Wakening): Promise<void> {
  const { run, type, state } = task;
  const parsed = state?.input && parseInput(type, await load(run.ports.blobs, state.input));
  let result: unknown;
  try {
    if (parsed instanceof StepFailure) throw parsed;
    result = await type.wake?.(parsed?.value, wakening);
  } catch (error) {
    task.fail(error);
    return;
  }
  await recordOutcome(task, { result });
}
