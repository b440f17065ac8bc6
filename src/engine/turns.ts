import { Abort } from './abort.ts';
import type { StepContext } from './step-context.ts';
import type { Task } from './task.ts';

/** A line to stand in, by its key, and the milliseconds from one turn in it to the next. */
export type Line = [key: string, interval: number];

export interface Turns {
  /** The lines in which the handler's first `pace` has been waited for. */
  keys: Set<string>;
  /** Starts the intervals. Until then nobody else goes, so a slow commit cannot bunch them up. */
  use: () => void;
}

/**
 * Waits in a task's lines before its intent is on record, so that a crash in there leaves no doubt
 * and its timeout has not begun. Undefined if its run or flow came to start nothing meanwhile.
 */
export async function takeTurns(task: Task, lines: Line[]): Promise<Turns | undefined> {
  const { run, state } = task;
  // A failing flow still finishes what was cut off.
  const wasCutOff = state?.status === 'running' || (state?.status === 'retrying' && state.released);
  const abort = new Abort(wasCutOff ? task.stopped : task.halted, run.gate.shutting);
  const used = new Abort(run.stopped);
  for (const [key, interval] of lines)
    await run.host.pacing.turn(key, interval, abort, interval > 0 ? used : undefined);
  abort.dispose();
  if (!abort.aborted) return { keys: new Set(lines.map(([key]) => key)), use: () => used.abort() };
  used.abort();
  return undefined;
}

export const withTurns = (context: StepContext, { keys }: Turns): StepContext => ({
  ...context,
  pace: (key, interval) => (keys.delete(key) ? Promise.resolve() : context.pace(key, interval)),
});
