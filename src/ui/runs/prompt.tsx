import { useState, type ReactNode, type SubmitEvent } from 'react';
import { flushSync } from 'react-dom';
import { placeOf } from '../../engine/describe.ts';
import type { RunState } from '../../engine/run-state.ts';
import { StoredView } from '../data/stored-view.tsx';
import { AnswerField } from './answer-field.tsx';
import { fieldsOf, readAnswer } from './answer-form.ts';
import { changeDrafts, keyOfNeed, reply, useDrafts, type Need } from './needs.ts';
import { DOUBT, Replies } from './replies.tsx';
import { pinRun } from './runs.ts';
import { StatusIcon, TimeLeft } from './status.tsx';

const ROLE_NOTES = { main: '', fallback: ' (its fallback)', compensate: ' (its compensation)' };

export const placeOfNeed = (state: RunState, need: Need) =>
  placeOf(state, need) + ROLE_NOTES[need.role];

interface Props {
  state: RunState;
  need: Need;
  /** Goes in its heading. */
  children?: ReactNode;
}

/** One need, with all that a person should see before settling it. */
export function Prompt({ state, need, children }: Props) {
  const key = keyOfNeed(state, need);
  const { comment = '', typed, isSent } = useDrafts((drafts) => drafts[key]) ?? {};
  const [wasTried, setTried] = useState(false);
  const question = need.kind === 'doubt' ? undefined : need;
  const fields = fieldsOf(question?.schema);
  const { values, faults } = readAnswer(fields, typed);
  const input = state.task(need)?.input;
  const place = placeOfNeed(state, need);

  function submit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    if (need.kind !== 'form') return;
    flushSync(() => setTried(true));
    if (faults.size === 0) void reply(state, [need], { approved: true, values });
    else event.currentTarget.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }

  return (
    <form
      className="prompt"
      aria-label={`Question from ${place}`}
      onSubmit={submit}
      onInput={pinRun}
    >
      <div className="prompt-head">
        <StatusIcon status={question ? 'asking' : 'in-doubt'} />
        <strong className="truncate">{place}</strong>
        <span className="hint spacer">
          {question?.until !== undefined && <TimeLeft until={question.until} />}
        </span>
        {children}
      </div>
      <div className="prompt-body" data-kind={need.kind}>
        <div className="prompt-words" tabIndex={0}>
          <p className="prompt-message">{question?.message ?? `It ${DOUBT}`}</p>
          {fields.map((field) => (
            <AnswerField
              key={field.name}
              field={field}
              typed={typed?.get(field.name)}
              fault={wasTried ? faults.get(field.name) : undefined}
              onChange={(next) =>
                changeDrafts([key], { typed: new Map(typed).set(field.name, next) })
              }
            />
          ))}
        </div>
        {input && <StoredView stored={input} part={question && 'details'} />}
      </div>
      <div className="prompt-foot">
        {question && (
          <input
            className="input spacer"
            aria-label="Comment"
            placeholder="Comment (optional)"
            autoComplete="off"
            value={comment}
            onChange={({ target }) => changeDrafts([key], { comment: target.value })}
          />
        )}
        <Replies
          kind={need.kind}
          disabled={isSent}
          onReply={(said) => void reply(state, [need], said)}
        />
      </div>
    </form>
  );
}
