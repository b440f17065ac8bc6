import { misfits } from '../flow/json-schema.ts';
import { decisionEvent, type Decision } from './doubt.ts';
import { taskIdOf } from './frame-state.ts';
import type { Answer, AttemptId, RunEvent } from './journal.ts';
import type { OwnedRun } from './owned-run.ts';
import { questionOf } from './questions.ts';
import type { RunState } from './run-state.ts';
import { endOfWait } from './step-state.ts';

/** What a person or a program asks of a run. Carrying one out twice does no harm. */
export type RunCommand =
  | { type: 'cancel' | 'pause' | 'unpause' }
  | { type: 'decide'; doubt: AttemptId; decision: Decision }
  | { type: 'answer'; question: AttemptId; answer: Answer };

/** Between engines, there is also the request that the owner of an epoch let go. */
export type PostedCommand = RunCommand | { type: 'hand-over'; epoch: number };

export const commandTopic = (runId: string) => `run:${runId}`;

export class InvalidAnswerError extends Error {
  override readonly name = 'InvalidAnswerError';
}

/** The entry for a command given at a time. Undefined if there is nothing left for it to do. */
export function eventFor(state: RunState, command: RunCommand, at: number): RunEvent | undefined {
  if (state.ending || state.cancelling) return undefined;
  switch (command.type) {
    case 'cancel':
      return { type: 'run.cancelling' };
    case 'pause':
      return state.paused ? undefined : { type: 'run.paused' };
    case 'unpause':
      return state.paused ? { type: 'run.unpaused' } : undefined;
    case 'decide': {
      const task = state.task(command.doubt);
      const isOpen = task?.status === 'in-doubt' && task.attempts === command.doubt.attempts;
      return isOpen ? decisionEvent(command.doubt, command.decision) : undefined;
    }
    case 'answer': {
      const { question: id, answer } = command;
      const task = state.task(id);
      const question = questionOf(id, task);
      if (question?.attempts !== id.attempts || task?.status !== 'waiting') return undefined;
      if (at > endOfWait(task)) return undefined;
      const faults =
        answer.approved && question.schema
          ? misfits(question.schema, answer.values ?? {}, 'The answer')
          : [];
      if (faults.length > 0) throw new InvalidAnswerError(faults.join('\n'));
      return { type: 'task.notified', ...taskIdOf(id), news: { kind: 'answer', answer } };
    }
  }
}

/** Whether a command is worth taking a run over for, or mailing. Throws for an unfit answer. */
export function mayApply(state: RunState, command: RunCommand, at: number): boolean {
  // The opposite command may still be in the mail, and a cancel may not have been seen through.
  const isAlwaysDue = state.cancelling || command.type === 'pause' || command.type === 'unpause';
  return !state.ending && (isAlwaysDue || eventFor(state, command, at) !== undefined);
}

/** Carries out the commands that other processes have posted for a run. */
export async function obeyMail(run: OwnedRun, handOver: () => void): Promise<void> {
  const { state } = run;
  const query = { topic: commandTopic(state.id), after: state.obeyed, since: state.startedAt };
  for (const { seq, at, body } of await run.ports.journal.messages(query)) {
    if (seq <= state.obeyed) continue;
    const command = body as unknown as PostedCommand;
    run.record({ type: 'run.obeyed', seq });
    if (command.type === 'hand-over') {
      if (command.epoch === run.lease.epoch) handOver();
      continue;
    }
    const event = eventFor(state, command, at);
    if (event) run.record(event);
  }
}
