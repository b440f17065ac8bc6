import { messageOf } from '../flow/errors.ts';
import type { Json } from '../flow/json.ts';
import { Halted, Skipped } from '../flow/resolve.ts';
import { sleep } from './abort.ts';
import { attempt } from './attempt.ts';
import { nextMove } from './next-move.ts';
import { cancelOrphans } from './orphans.ts';
import { hasStatusCheck, pollStatus } from './status-check.ts';
import { load } from './stored.ts';
import { finalFailure, type Task } from './task.ts';
import { waitFor } from './waiting.ts';

/**
 * Carries a task from wherever the journal left it until it has settled or its flow stops. A fresh
 * task and a resumed one take the same path. Rejects with `Skipped` if its condition is false,
 * or its input rests on a skipped step.
 */
export async function carryOut(task: Task, resolveInput: () => Promise<Json>): Promise<void> {
  const { run, id, halted, stopped } = task;
  const { clock, blobs } = run.ports;
  const checked = hasStatusCheck(task);
  const decide = () =>
    nextMove(task.state, {
      now: clock.now(),
      halted: halted.aborted,
      stopped: stopped.aborted,
      checked,
    });

  async function attemptInTurn() {
    await run.breathe();
    const recorded = task.state?.input;
    let input: Json;
    try {
      input = await (recorded ? load(blobs, recorded) : resolveInput());
    } catch (error) {
      // An expression that was aborted has no meaning, not even that of a false condition.
      if (stopped.aborted && !recorded) return;
      if (error instanceof Skipped || error instanceof Halted) throw error;
      task.fail(finalFailure('EXPRESSION_FAILURE', messageOf(error)));
      return;
    }
    // A loop that held a place while it waited for its items could starve them.
    const isCaller = task.type.fansOut ?? (task.type.calls && !task.type.effects);
    // A loop that was cut off must go on in any case, to finish the steps that it had at work.
    if (task.state?.status !== 'running') await run.stragglers.outlast(id, halted);
    // The flow may have failed while this task stood in line.
    const work = () => (decide().do === 'attempt' ? attempt(task, input) : undefined);
    await (isCaller ? work() : run.gate.pass(stopped, work));
  }

  let isLeft = false;
  while (!isLeft && !run.stopped.aborted && !run.state.step(id)?.passes) {
    const move = decide();
    if (move.do === 'nothing') break;
    switch (move.do) {
      case 'attempt':
        await attemptInTurn();
        // A loop ends without a word when its flow fails, and leaves its items to compensation.
        isLeft =
          halted.aborted && task.state?.status === 'running' && task.state.body !== undefined;
        break;
      case 'sleep':
        await sleep(clock, move.until, halted);
        break;
      case 'wait':
        await waitFor(task, move.waiting);
        break;
      case 'check':
        await pollStatus(task);
        break;
      case 'doubt':
        run.record({ type: 'task.doubted', ...id });
        break;
      case 'ask':
        await run.untilTold(id, stopped, (nap) => nap.race());
        break;
      case 'abandon':
        task.abandon();
        break;
    }
  }
  // A pass that was only halted from outside goes on if its loop is tried again.
  if (task.state?.status === 'failed' || task.frame.state.failure)
    await cancelOrphans(run, [task.state]);
}
