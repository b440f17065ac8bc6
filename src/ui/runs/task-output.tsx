import { CornerDownRight, History, Signpost, Undo2 } from 'lucide-react';
import type { Role } from '../../engine/journal.ts';
import type { RunState } from '../../engine/run-state.ts';
import { resultOf, type StepState, type TaskState } from '../../engine/step-state.ts';
import { valueAt } from '../../flow/path.ts';
import { Empty } from '../controls/empty.tsx';
import { StoredView } from '../data/stored-view.tsx';
import EventForm from './event-form.tsx';
import { LinkToRun } from './run-facts.tsx';
import { answerText, decisionText, taskStandingOf } from './standing.ts';
import { LOOKS, StandingLine } from './status.tsx';

interface NotesProps {
  state: RunState;
  step: StepState;
  component: string | undefined;
}

/** What the step's result does not say plainly. */
export function StepNotes({ state, step, component }: NotesProps) {
  const result = resultOf(step);
  const field = (name: string) => {
    const value = result && 'value' in result ? valueAt(result.value, [name]) : undefined;
    return typeof value === 'string' ? value : undefined;
  };
  const answer = step.main?.status === 'succeeded' ? step.main.answer : undefined;
  const decision = answer
    ? answerText(answer, component)
    : result && decisionText(result, component);
  const comment = answer ? answer.comment : field('comment');
  const child = step.main?.child ?? (component === '/flow/start' ? field('runId') : undefined);
  const earlier = state.header.from?.run;
  const notes = [
    step.reused && (
      <li key="kept">
        <History />
        <span>
          Kept from{' '}
          {earlier === undefined ? 'an earlier attempt' : <LinkToRun id={earlier} by="time" />}, and
          not done again.
        </span>
      </li>
    ),
    step.compensate?.status === 'succeeded' && (
      <li key="undone">
        <Undo2 /> Its compensation has undone it.
      </li>
    ),
    decision && (
      <li key="decision">
        <Signpost />
        <span>
          <strong>{decision}</strong>
          {comment && `: ${comment}`}
        </span>
      </li>
    ),
    child !== undefined && (
      <li key="child">
        <CornerDownRight />
        <span>
          Its child run: <LinkToRun id={child} by="name" />
        </span>
      </li>
    ),
  ].filter(Boolean);
  return (
    notes.length > 0 && (
      <ul className="facts" tabIndex={0}>
        {notes}
      </ul>
    )
  );
}

interface Props {
  state: RunState;
  step: StepState;
  task: TaskState;
  role: Role;
}

export function TaskOutput({ state, step, task, role }: Props) {
  const own = task.status === 'succeeded' ? task.output : undefined;
  const result = own ?? (role === 'compensate' || step.fallback ? undefined : step.recovered);
  const error = (own ? role === 'fallback' && step.main : task) || undefined;
  const message = error?.errors.at(-1)?.message;
  const value = result && 'value' in result ? result.value : undefined;
  const warning = valueAt(value, ['pages']) === undefined ? undefined : valueAt(value, ['warning']);
  const isFatal = task.status === 'failed' && (role === 'compensate' || !step.recovered);
  return (
    <>
      {message !== undefined && (
        <div className="banner" data-tone={isFatal ? 'bad' : 'waiting'}>
          <p>
            {role === 'compensate' && isFatal && <strong>It could not be undone. </strong>}
            {message}
          </p>
        </div>
      )}
      {typeof warning === 'string' && (
        <div className="banner" data-tone="waiting">
          <p>{warning}</p>
        </div>
      )}
      {result ? (
        <StoredView stored={result} />
      ) : (
        task.status !== 'failed' && <Unfinished state={state} task={task} />
      )}
    </>
  );
}

const AWAY = 'You can close the app meanwhile: it goes on when you are back.';

function Unfinished({ state, task }: { state: RunState; task: TaskState }) {
  const standing = taskStandingOf(state, task);
  const awaits = task.status === 'waiting' && !task.news ? task.awaits : undefined;
  if (awaits?.kind === 'event') {
    const { name, key } = awaits;
    const text = `Waiting for the event ${name}${key === undefined ? '' : ` with the key ${key}`}`;
    return (
      <div className="awaited-event">
        <p className="standing">
          <StandingLine {...standing} text={text} />
        </p>
        <EventForm
          key={`${task.attemptAt} ${name} ${key}`}
          awaited={{ name, key, run: state.id }}
        />
      </div>
    );
  }
  const { until, status, text: title } = standing;
  const text =
    awaits?.kind === 'status'
      ? `Its work has begun. Its status check is polled until that is done. ${AWAY}`
      : until === undefined
        ? undefined
        : `Until ${new Date(until).toLocaleString()}. ${AWAY}`;
  return <Empty icon={LOOKS[status].icon} title={title} text={text} />;
}
