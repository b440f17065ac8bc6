import { DECISIONS, type Decision } from '../../engine/doubt.ts';
import type { AttemptId } from '../../engine/journal.ts';
import { runClient } from '../device.ts';

const LABELS: Record<Decision, string> = {
  retry: 'Do it again',
  done: 'Mark as done',
  fail: 'Fail it',
};

export function DoubtPrompt({ runId, doubt }: { runId: string; doubt: AttemptId }) {
  return (
    <div className="banner" data-tone="waiting" role="alert">
      <p>
        <strong>{doubt.step}</strong>
        {doubt.role !== 'main' && ` (${doubt.role})`} was cut off, and may or may not have had its
        effect. Check the other system, then choose.
      </p>
      {DECISIONS.map((decision) => (
        <button
          key={decision}
          className="button"
          onClick={() => void runClient.send({ type: 'decide', id: runId, doubt, decision })}
        >
          {LABELS[decision]}
        </button>
      ))}
    </div>
  );
}
