import type { Progress } from '../tables/progress.ts';
import { counted } from '../tables/wording.ts';
import { formatSize } from './describe.ts';
import type { TaskId } from './journal.ts';
import type { Task } from './task.ts';

/** How far an attempt is. It is told to those who watch, and never recorded. */
export interface ProgressReport extends Progress {
  runId: string;
  task: TaskId;
}

const INTERVAL = 200;

/** Passes on at most five reports a second, and none of an attempt that is over before the first. */
export function progressReporter({ run, id }: Task): (progress: Progress) => void {
  const { clock } = run.ports;
  let toldAt = clock.now();
  return (progress) => {
    const now = clock.now();
    if (now - toldAt < INTERVAL) return;
    toldAt = now;
    run.host.onProgress?.({ ...progress, runId: run.state.id, task: id });
  };
}

/** `1,200 of 5,000 rows`, or `3.1 MB of 98 MB`. */
export function describeProgress({ done, total, unit }: Progress): string {
  const amount = (count: number) =>
    unit === 'bytes' ? formatSize(count) : counted(count, unit.slice(0, -1));
  if (total === undefined) return amount(done);
  return `${unit === 'bytes' ? amount(done) : done.toLocaleString('en-US')} of ${amount(total)}`;
}
