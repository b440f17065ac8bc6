import { jsonId } from '../../blobs/store.ts';
import type { RunState } from '../../engine/run-state.ts';
import { linkedFlow } from '../../workspace/calls.ts';
import { useLoaded } from '../controls/use-loaded.ts';
import { useLinked } from '../shell/context.ts';
import { isOnCanvas, useRuns } from './runs.ts';

/** A child run's flow is linked by the engine, and so differs although nobody edited it. */
const versionToCompare = (state: RunState) =>
  isOnCanvas(state) && !state.header.parent ? state.header.version : undefined;

/** Says when the results on the cards are those of another version of the flow. */
export function ChangedSince() {
  const flow = useLinked(linkedFlow).flow;
  const ran = useRuns(({ shown }) => shown && versionToCompare(shown.state));
  const { latest } = useLoaded(flow, () => jsonId(flow));
  return (
    ran &&
    latest &&
    ran !== latest && <span className="problem truncate">The flow has changed since this run.</span>
  );
}
