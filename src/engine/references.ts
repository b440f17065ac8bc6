import type { ChunkStore } from '../blobs/chunks.ts';
import { BlobStore } from '../blobs/store.ts';
import type { JournalStore, RunSummary } from './journal-store.ts';

/** The blob store beside a journal store, whose collection spares what that refers to. */
export const blobsOf = (journal: JournalStore, chunks: ChunkStore) =>
  new BlobStore(chunks, { references: (seen) => referencesIn(journal, seen) });

/** Newest first. In one query: between two pages, a run that is deleted would hide another. */
export const allRuns = async (journal: JournalStore): Promise<RunSummary[]> =>
  (await journal.query({ limit: Infinity })).items;

export const journalText = async (journal: JournalStore, id: string) =>
  JSON.stringify(await journal.read(id));

/**
 * The texts of a journal store that may name blobs, but for the journals of runs in `leaving`.
 * Messages come first, since a value moves from a message into a journal and never back.
 */
export async function* referencesIn(
  journal: JournalStore,
  seen: Set<string>,
  leaving: ReadonlySet<string> = new Set(),
): AsyncGenerator<string> {
  for (const message of await journal.messages({ after: 0 })) yield JSON.stringify(message);
  for (const { id, startedAt, endedAt } of await allRuns(journal)) {
    // With its times, since the id of a deleted run may be used again.
    const mark = JSON.stringify([id, startedAt, endedAt]);
    if (seen.has(mark) || (endedAt !== undefined && leaving.has(id))) continue;
    if (endedAt !== undefined) seen.add(mark);
    yield await journalText(journal, id);
  }
}
