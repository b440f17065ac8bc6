import { tasksInDoubt } from '../engine/doubt.ts';
import { openQuestions } from '../engine/questions.ts';
import type { RunState } from '../engine/run-state.ts';
import type { Overview } from './run-protocol.ts';

/** Made once by the leader, so that no tab has to follow the journal of every run. */
export function overviewOf(states: RunState[], isDraining: boolean): Overview {
  const live = states.filter(({ ending, cancelling }) => !ending && !cancelling);
  return {
    isDraining,
    queued: live.filter(({ status }) => status === 'queued').map(({ id }) => id),
    needs: live.flatMap((state) => {
      const count = openQuestions(state).length + tasksInDoubt(state).length;
      return count > 0 ? [[state.id, count]] : [];
    }),
  };
}
