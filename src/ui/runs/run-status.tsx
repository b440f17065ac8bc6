import { tasksInDoubt } from '../../engine/doubt.ts';
import { openQuestions } from '../../engine/questions.ts';
import type { RunState } from '../../engine/run-state.ts';
import { formatDuration } from '../../flow/duration.ts';
import { counted } from '../../tables/wording.ts';
import { listedStatus, useActivity } from './activity.ts';
import { useRuns } from './runs.ts';
import { formatTime, LOOKS, StatusIcon } from './status.tsx';
import { useVersion } from './version.ts';

function waitsFor(state: RunState): string {
  if (tasksInDoubt(state).length > 0) return 'for your decision';
  const [question] = openQuestions(state);
  if (question) return question.kind === 'approval' ? 'for your approval' : 'for your answer';
  const task = state.open.list().find(([, { status }]) => status !== 'running')?.[1];
  if (task?.status === 'retrying') return 'to try a step again';
  const kind = task?.status === 'waiting' ? task.awaits?.kind : undefined;
  if (kind === 'event') return 'for an event';
  if (kind === 'run') return 'for a child run';
  return kind === 'status' ? 'for a status check to say done' : '';
}

function detailOf(state: RunState): string {
  const { ending, endedAt, startedAt, status } = state;
  if (ending?.status === 'failed') {
    const { step, code } = ending.error;
    if (code === 'RUN_TIMEOUT') return 'as its time ran out';
    return step === undefined ? 'at its output' : `at ${step}`;
  }
  if (endedAt !== undefined)
    return `${status === 'succeeded' ? 'in' : 'after'} ${formatDuration(endedAt - startedAt)}`;
  if (status === 'paused') {
    const atWork = state.open.count('running');
    return `· Waiting ${atWork > 0 ? `for ${counted(atWork, 'step')} to finish` : 'to be resumed'}`;
  }
  if (status === 'waiting') return waitsFor(state);
  if (!state.failure) return '';
  const isUndoing = state.open.list().some(([{ role }]) => role === 'compensate');
  return isUndoing ? 'compensation, after an error' : 'its last steps, after an error';
}

const isDelayed = ({ header: { notBefore = 0 } }: RunState) => notBefore > Date.now();

function WhyQueued({ state }: { state: RunState }) {
  const { flow, version, notBefore = 0 } = state.header;
  const frozen = useVersion(version);
  const begun = useActivity(
    ({ unfinished }) =>
      unfinished.filter((run) => run.flow === flow && run.admittedAt !== undefined).length,
  );
  const isDraining = useActivity((activity) => activity.isDraining);
  if (isDelayed(state)) return `in the queue: delayed until ${formatTime(notBefore)}`;
  if (isDraining) return 'in the queue: an update is about to be applied';
  if (!frozen) return 'in the queue';
  const { concurrency = Infinity } = frozen;
  return begun >= concurrency
    ? `in the queue: this flow allows ${counted(concurrency, 'run')} at a time`
    : 'in the queue: this device is at its limit of runs at once';
}

function Shown({ state }: { state: RunState }) {
  const listed = useActivity((activity) => listedStatus(state, activity));
  if (state.status === 'queued' && (listed === 'queued' || isDelayed(state))) {
    return (
      <>
        <StatusIcon status="queued" />
        <strong>Waiting</strong>{' '}
        <span className="truncate">
          <WhyQueued state={state} />
        </span>
      </>
    );
  }
  const status = state.status === 'queued' ? 'running' : state.status;
  return (
    <>
      <StatusIcon status={status} />
      <strong>{LOOKS[status].word}</strong> <span className="truncate">{detailOf(state)}</span>
    </>
  );
}

export function RunStatus() {
  const { shown, starting, picked, list } = useRuns();
  return (
    <div className="run-status" role="status" aria-label="Run status">
      {shown ? (
        <Shown state={shown.state} />
      ) : starting ? (
        'Starting'
      ) : (
        list.length === 0 && !picked && 'No runs yet'
      )}
    </div>
  );
}
