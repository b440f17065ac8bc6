import type { RunState } from '../../engine/run-state.ts';
import { linkedFlow } from '../../workspace/calls.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { useFlow, useLinked } from '../shell/context.ts';
import { prepareRestart } from './restart.ts';
import { isOnCanvas } from './runs.ts';
import { number } from './standing.ts';

const MOST_NAMED = 30;

function named(ids: string[]): string {
  const rest = ids.length - MOST_NAMED;
  return `${ids.slice(0, MOST_NAMED).join(', ')}${rest > 0 ? ` and ${number(rest)} more` : ''}`;
}

interface Props {
  state: RunState;
  /** Left out to retry from wherever the run stopped. */
  step?: string;
  onStart: () => void;
}

/** Says what a run that goes on from the shown one keeps and repeats, before it starts. */
export default function RestartForm({ state, step, onStart }: Props) {
  const flow = useFlow();
  const { value, error } = useLoaded(useLinked(linkedFlow), () =>
    prepareRestart(flow, state, step),
  );
  if (error) return <ErrorBanner text={error} />;
  if (!value) return null;
  const { kept, anew, partly, edited, repeated } = value.plan;

  return (
    <>
      <p className="hint">
        It is a new run, with this one's input{isOnCanvas(state) && ' and the flow as it is now'}.
        {state.header.parent && ' The parent run will not hear of it: retry that to go on there.'}
      </p>
      <dl className="plan">
        <dt>Kept</dt>
        <dd>{named(kept) || 'Nothing'}</dd>
        <dt>Done anew</dt>
        <dd>
          {named(anew) || 'Only the output'}
          {partly.length > 0 && (
            <p className="hint">In {named(partly)}, what had finished and still stands is kept.</p>
          )}
        </dd>
      </dl>
      {edited.length > 0 && (
        <div className="banner" data-tone="waiting">
          <p>
            Edited since, but kept: <strong>{named(edited)}</strong>. For an edit to count, select
            its step and start from there.
          </p>
        </div>
      )}
      {repeated.length > 0 && (
        <div className="banner" data-tone="waiting" role="alert">
          <p>
            This repeats the outside effects of <strong>{named(repeated)}</strong>.
          </p>
        </div>
      )}
      <div className="row buttons">
        <button
          className="button primary"
          autoFocus={repeated.length === 0}
          onClick={() => {
            onStart();
            void value.start();
          }}
        >
          {repeated.length > 0 ? 'Repeat and start' : 'Start'}
        </button>
      </div>
    </>
  );
}
