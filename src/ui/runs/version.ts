import type { BlobId } from '../../blobs/hash.ts';
import type { RunState } from '../../engine/run-state.ts';
import type { Flow } from '../../flow/definition.ts';
import { useLoaded } from '../controls/use-loaded.ts';
import { blobs } from '../device.ts';

/** A flow as it was frozen for a run. Undefined while it loads. */
export function useVersion(id: BlobId | undefined): Flow | undefined {
  return useLoaded(id, async () => id && ((await blobs.json(id)) as Flow)).value;
}

/** The flow that a pass goes through. Without a frame, the run's own. */
export function useFlowOfFrame(state: RunState, frame: number | undefined): Flow | undefined {
  const pass = state.subFrame(frame);
  return useVersion(pass ? state.task(pass.parent)?.body?.version : state.header.version);
}
