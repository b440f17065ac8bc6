import { messageOf } from '../flow/errors.ts';
import type { Json } from '../flow/json.ts';
import { Halted, Skipped } from '../flow/resolve.ts';
import { attempt, type Task } from './attempt.ts';
import { nextMove } from './next-move.ts';
import type { OwnedRun } from './owned-run.ts';
import { failureEvent } from './retry.ts';
import { load } from './stored.ts';

/**
 * Carries a task from wherever the journal left it until it has settled or the run stops. A fresh
 * task and a resumed one take the same path. Rejects with `Skipped` if its condition is false,
 * or its input rests on a skipped step.
 */
export async function carryOut(run: OwnedRun, task: Task, resolveInput: () => Promise<Json>) {
  const { id } = task;
  const { clock, blobs } = run.ports;
  // Compensation is what a failing run has left to do.
  const interruption = id.role === 'compensate' ? run.stopped : run.halted;
  const decide = () => nextMove(run.state.task(id), clock.now(), interruption.aborted);

  async function attemptInTurn() {
    const recorded = run.state.task(id)?.input;
    let input: Json;
    try {
      input = await (recorded ? load(blobs, recorded) : resolveInput());
    } catch (error) {
      if (error instanceof Skipped || error instanceof Halted) throw error;
      if (run.stopped.aborted) return;
      run.record(
        failureEvent(run, task, { code: 'EXPRESSION_FAILURE', message: messageOf(error) }),
      );
      return;
    }
    // The run may have failed while this task stood in line.
    await run.inTurn(() => (decide().do === 'attempt' ? attempt(run, task, input) : undefined));
  }

  while (!run.stopped.aborted) {
    const move = decide();
    switch (move.do) {
      case 'attempt':
        await attemptInTurn();
        break;
      case 'sleep':
        await clock.sleepUntil(move.until, AbortSignal.any([interruption]));
        break;
      case 'wake':
        run.record({ type: 'task.succeeded', ...id, output: { value: null } });
        break;
      case 'doubt':
        run.record({ type: 'task.doubted', ...id });
        break;
      case 'ask':
        await run.changed();
        break;
      case 'nothing':
        return;
    }
  }
}
