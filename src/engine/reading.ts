import type { BlobStore } from '../blobs/store.ts';
import type { Flow } from '../flow/definition.ts';
import type { Given } from './given.ts';
import type { JournalStore } from './journal-store.ts';
import { RunState } from './run-state.ts';
import { load } from './stored.ts';

/** A run as far as it is committed. Undefined if there is no such run. */
export async function readRun(journal: JournalStore, id: string, lean = false) {
  const entries = await journal.read(id);
  return entries.length > 0 ? new RunState(id, entries, lean) : undefined;
}

/** The flow and the input that a run started with. */
export async function loadRun(blobs: BlobStore, { header }: Pick<RunState, 'header'>) {
  const flow = (await blobs.json(header.version)) as Flow;
  return { flow, given: (await load(blobs, header.given)) as unknown as Given };
}

/** The run that this one goes on from, then the one that that went on from, and so on. */
export async function readLineage(journal: JournalStore, state: RunState): Promise<RunState[]> {
  const lineage: RunState[] = [];
  for (let id = state.header.from?.run; id !== undefined; id = lineage.at(-1)?.header.from?.run) {
    const earlier = lineage.some((run) => run.id === id) ? undefined : await readRun(journal, id);
    if (!earlier && lineage.length === 0) {
      throw new Error(
        `Run ${state.id} goes on from run ${id}, which was deleted. Cancel it, and start anew.`,
      );
    }
    if (!earlier) break;
    lineage.push(earlier);
  }
  return lineage;
}
