import { create } from 'zustand';
import type { RunCommand } from '../../engine/commands.ts';
import { tasksInDoubt, type Decision } from '../../engine/doubt.ts';
import { taskIdOf, taskKey } from '../../engine/frame-state.ts';
import type { Answer, AttemptId } from '../../engine/journal.ts';
import { openQuestions, type Question } from '../../engine/questions.ts';
import type { RunState } from '../../engine/run-state.ts';
import { runClient } from '../device.ts';
import { usePerson } from '../people/person.ts';
import type { Typed } from './answer-form.ts';

/** Something that a run cannot go on without: an approval, a form, or a word on a step in doubt. */
export type Need = Question | (AttemptId & { kind: 'doubt' });

export function needsOf(state: RunState): Need[] {
  if (state.cancelling) return [];
  const doubts = tasksInDoubt(state).map((id) => ({ ...id, kind: 'doubt' as const }));
  return [...doubts, ...openQuestions(state)];
}

export const keyOfNeed = ({ id }: RunState, need: Need) =>
  `${id} ${need.attempts} ${taskKey(need)}`;

export interface Draft {
  comment?: string;
  typed?: Typed;
  /** The engine has yet to record it. */
  isSent?: boolean;
}

/** By need, so that a look at another step, run or flow loses nothing that was typed. */
export const useDrafts = create<Record<string, Draft | undefined>>(() => ({}));

export function changeDrafts(keys: string[], change: Draft): void {
  useDrafts.setState((drafts) =>
    Object.fromEntries(keys.map((key) => [key, { ...drafts[key], ...change }])),
  );
}

// A reply that the engine could not take can be given again.
runClient.listen((news) => {
  if (news.type !== 'trouble') return;
  const keys = Object.keys(useDrafts.getState()).filter((key) => key.startsWith(`${news.id} `));
  changeDrafts(keys, { isSent: false });
});

export type Reply = Decision | Pick<Answer, 'approved' | 'values'>;

/** Gives each the same reply. One that has no comment of its own gets `comment`. */
export async function reply(state: RunState, needs: Need[], said: Reply, comment = '') {
  const keys = needs.map((need) => keyOfNeed(state, need));
  const commandFor = (need: Need): RunCommand => {
    const attempt = { ...taskIdOf(need), attempts: need.attempts };
    if (typeof said === 'string') return { type: 'decide', doubt: attempt, decision: said };
    const own = useDrafts.getState()[keyOfNeed(state, need)]?.comment?.trim();
    const by = usePerson.getState().name;
    const answer = { ...said, by, comment: own || comment.trim() || undefined };
    return { type: 'answer', question: attempt, answer };
  };
  changeDrafts(keys, { isSent: true });
  try {
    await runClient.send(...needs.map((need) => ({ ...commandFor(need), id: state.id })));
  } catch (error) {
    changeDrafts(keys, { isSent: false });
    throw error;
  }
}
