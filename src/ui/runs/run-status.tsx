import { tasksInDoubt } from '../../engine/doubt.ts';
import type { RunState } from '../../engine/run-state.ts';
import { formatDuration } from '../../flow/duration.ts';
import { useRuns } from './runs.ts';
import { LOOKS, StatusIcon } from './status.tsx';

function detailOf(state: RunState): string {
  const { ending, endedAt, startedAt } = state;
  if (ending?.status === 'failed')
    return ending.error.step === undefined ? 'at its output' : `at ${ending.error.step}`;
  if (endedAt !== undefined)
    return `${ending?.status === 'succeeded' ? 'in' : 'after'} ${formatDuration(endedAt - startedAt)}`;
  return state.status === 'waiting' && tasksInDoubt(state).length > 0 ? 'for your decision' : '';
}

export function RunStatus() {
  const { shown, starting, list } = useRuns();
  const state = shown?.state;
  return (
    <div className="run-status" role="status" aria-label="Run status">
      {state ? (
        <>
          <StatusIcon status={state.status} />
          <strong>{LOOKS[state.status].word}</strong>{' '}
          <span className="truncate">{detailOf(state)}</span>
        </>
      ) : starting ? (
        'Starting'
      ) : (
        list.length === 0 && 'No runs yet'
      )}
    </div>
  );
}
