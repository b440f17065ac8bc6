import { jsonId } from '../../blobs/store.ts';
import type { RunState } from '../../engine/run-state.ts';
import { linkedFlow } from '../../workspace/calls.ts';
import { useLoaded } from '../controls/use-loaded.ts';
import { useFlow, useLinked } from '../shell/context.ts';
import { asInRun, isOnCanvas, useRuns } from './runs.ts';

/** Says when the results on the cards are those of another version of the flow. */
export function ChangedSince() {
  const state = useRuns(({ shown }) => shown?.state);
  // A child run's flow is linked by the engine, and so differs although nobody edited it.
  const isComparable = state && isOnCanvas(state) && !state.header.parent;
  return isComparable && <Comparison key={state.id} state={state} />;
}

/** A step's new id is no change: its result holds all the same. */
function Comparison({ state }: { state: RunState }) {
  const edited = useFlow();
  const { latest } = useLoaded(useLinked(linkedFlow), () => jsonId(asInRun(edited, state).flow));
  return (
    latest &&
    latest !== state.header.version && (
      <span className="problem truncate">The flow has changed since this run.</span>
    )
  );
}
