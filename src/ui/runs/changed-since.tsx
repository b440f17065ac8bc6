import { jsonId } from '../../blobs/store.ts';
import { useLoaded } from '../controls/use-loaded.ts';
import { useSnapshot } from '../shell/context.ts';
import { useRuns } from './runs.ts';

/** Says when the results on the cards are those of another version of the flow. */
export function ChangedSince() {
  const flow = useSnapshot((snapshot) => snapshot.flow);
  const ran = useRuns(({ shown }) => shown?.state.header.version);
  const { latest } = useLoaded(flow, () => jsonId(flow));
  return (
    ran &&
    latest &&
    ran !== latest && <span className="problem truncate">The flow has changed since this run.</span>
  );
}
