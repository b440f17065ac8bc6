import { describeFailure, placeOf } from '../../engine/describe.ts';
import type { RunState } from '../../engine/run-state.ts';
import { counted } from '../../tables/wording.ts';
import { OUTPUT_CARD } from '../../workspace/flow-reader.ts';
import { useFlow } from '../shell/context.ts';
import { inspect, useLayout } from '../shell/view.ts';
import { goToSpot, sourceOfFailure, useTrail, type Spot } from './spot.ts';
import { lossyLoops, undoingIn } from './standing.ts';

/** What failed, and what could not be undone, unless the shown part says so itself. */
export function FailureBanners({ state, spot }: { state: RunState; spot: Spot }) {
  const flow = useFlow();
  const error = state.failure;
  const undoing = (error ?? state.ending) ? undoingIn(state.steps) : [];
  const undone = undoing.filter(([, { status }]) => status === 'succeeded').length;
  const stuck = undoing.flatMap(([id, task]) =>
    task.status === 'failed' ? [{ id, message: task.error.message }] : [],
  );
  const at = stuck.findIndex(({ id }) => id.frame === spot.frame && id.step === spot.step);
  const next = stuck[(at + 1) % stuck.length];
  const isElsewhere = spot.frame === undefined && spot.step !== error?.step;

  const [lossy] = lossyLoops(state);

  function showFailedItems(step: string) {
    goToSpot(flow, state, { step });
    useTrail.setState({ onlyFailed: true });
  }

  function goToFailure() {
    if (error?.step === undefined) inspect(OUTPUT_CARD);
    goToSpot(flow, state, sourceOfFailure(state));
    useLayout.setState({ inspector: true });
  }

  return (
    <>
      {error && isElsewhere && (
        <div className="banner" data-tone="bad">
          <p>
            {describeFailure(error)}
            {undone > 0 && (
              <span className="hint">
                {'\n'}
                {counted(undone, 'finished step')} {undone === 1 ? 'was' : 'were'} undone.
              </span>
            )}
          </p>
          <button className="button" onClick={goToFailure}>
            Go to it
          </button>
        </div>
      )}
      {lossy && spot.frame === undefined && spot.step === undefined && (
        <div className="banner" data-tone="waiting">
          <p>
            <strong>{lossy.step}</strong> went on past {counted(lossy.failed, 'failed item')}.
          </p>
          <button className="button" onClick={() => showFailedItems(lossy.step)}>
            See which
          </button>
        </div>
      )}
      {next && (at < 0 || stuck.length > 1) && (
        <div className="banner" data-tone="bad">
          <p>
            <strong>{placeOf(state, next.id)}</strong> could not be undone
            {stuck.length > 1 && `, nor could ${counted(stuck.length - 1, 'other step')}`}:{' '}
            {next.message}
          </p>
          <button className="button" onClick={() => goToSpot(flow, state, next.id)}>
            See why
          </button>
        </div>
      )}
    </>
  );
}
