import { Check, X } from 'lucide-react';
import type { MouseEvent } from 'react';
import { DECISIONS, type Decision } from '../../engine/doubt.ts';
import type { Need, Reply } from './needs.ts';

const DECISION_LABELS: Record<Decision, string> = {
  retry: 'Do it again',
  done: 'Mark as done',
  fail: 'Fail it',
};

export const DOUBT =
  'was cut off, and may or may not have had its effect. Check the other system, then choose.';

interface Props {
  kind: Need['kind'];
  disabled?: boolean;
  /** After each label, such as `all 100`. */
  suffix?: string;
  onReply: (reply: Reply) => void;
}

/** The buttons that settle a need. A form's Submit submits the form that they are in. */
export function Replies({ kind, disabled, suffix, onReply }: Props) {
  // The second click of a double click would settle the next need, unseen.
  const click = (reply?: Reply) => (event: MouseEvent) => {
    if (event.detail > 1) event.preventDefault();
    else if (reply) onReply(reply);
  };
  if (kind === 'doubt') {
    return DECISIONS.map((decision) => (
      <button
        key={decision}
        type="button"
        className="button"
        disabled={disabled}
        onClick={click(decision)}
      >
        {DECISION_LABELS[decision]}
      </button>
    ));
  }
  const isForm = kind === 'form';
  return (
    <>
      <button
        type="button"
        className="button"
        disabled={disabled}
        onClick={click({ approved: false })}
      >
        <X /> {isForm ? 'Decline' : 'Reject'} {suffix}
      </button>
      <button
        type={isForm ? 'submit' : 'button'}
        className="button primary"
        disabled={disabled}
        onClick={click(isForm ? undefined : { approved: true })}
      >
        <Check /> {isForm ? 'Submit' : 'Approve'} {suffix}
      </button>
    </>
  );
}
