import type { BlobStore } from '../../blobs/store.ts';
import type { JournalStore, RunSummary } from '../../engine/journal-store.ts';
import type { Entry, RunHeader } from '../../engine/journal.ts';
import { allRuns } from '../../engine/references.ts';
import { milliseconds } from '../../flow/duration.ts';
import type { Retention } from './types.ts';

const BATCH = 500;

export interface Kept {
  journal: JournalStore;
  blobs: BlobStore;
}

/** What is to be deleted: these runs, and the messages from before a time. */
export interface Deletion {
  runs: string[];
  messagesBefore: number;
}

/** Ended runs that were created before a time, but for those that an unfinished run may still read. */
export async function olderThan(kept: Kept, time: number): Promise<Deletion> {
  const runs = await allRuns(kept.journal);
  const { needed, listensSince } = await needsOf(kept, runs, runs.filter(isUnfinished));
  return {
    runs: runs.filter(({ id, startedAt }) => startedAt < time && !needed.has(id)).map(idOf),
    messagesBefore: Math.min(time, listensSince),
  };
}

/** Ended runs that are past a limit or named in `also`, but for those that a run which stays rests on. */
export async function beyond(
  kept: Kept,
  { maxAge = Infinity, maxRuns = Infinity }: Retention,
  { now, also = [], spare = [] }: { now: number; also?: string[]; spare?: string[] },
): Promise<Deletion> {
  const runs = await allRuns(kept.journal);
  const counts = new Map<string, number>();
  // By their ends, or a long run would be deleted the moment that it has a result.
  const latestFirst = runs.toSorted((a, b) => (b.endedAt ?? 0) - (a.endedAt ?? 0));
  const staying = latestFirst.filter(({ id, flow, endedAt }) => {
    if (endedAt === undefined || spare.includes(id)) return true;
    const place = (counts.get(flow) ?? 0) + 1;
    counts.set(flow, place);
    return place <= maxRuns && now - endedAt < maxAge && !also.includes(id);
  });
  // If no run goes, it is enough to know what the unfinished ones listen for.
  const isAll = staying.length === runs.length;
  const { needed, listensSince } = await needsOf(
    kept,
    runs,
    isAll ? runs.filter(isUnfinished) : staying,
  );
  return {
    runs: isAll ? [] : runs.map(idOf).filter((id) => !needed.has(id)),
    messagesBefore: Math.min(now - maxAge, listensSince),
  };
}

/** Newest first, so that a crash leaves no retry without the run that it rests on. */
export async function carryOut(journal: JournalStore, { runs, messagesBefore }: Deletion) {
  for (let at = 0; at < runs.length; at += BATCH) await journal.remove(runs.slice(at, at + BATCH));
  if (messagesBefore > 0) await journal.removeMessages(messagesBefore);
}

const idOf = ({ id }: RunSummary) => id;
const isUnfinished = ({ endedAt }: RunSummary) => endedAt === undefined;

/** The runs that `staying` ones rest on, and the earliest event that an unfinished one may hear. */
async function needsOf({ journal, blobs }: Kept, runs: RunSummary[], staying: RunSummary[]) {
  const children = new Map<string | undefined, string[]>();
  for (const { id, parent } of runs) {
    if (!children.has(parent)) children.set(parent, []);
    children.get(parent)?.push(id);
  }
  const unfinished = new Set(runs.filter(isUnfinished).map(idOf));
  const needed = new Set(unfinished);
  let earliest = Infinity;
  let lookBack = 0;

  async function follow(ids: Set<string>, isHeard: boolean) {
    for (const id of ids) {
      needed.add(id);
      // A child that is gone would be started again by the step that is retried.
      for (const child of children.get(id) ?? []) ids.add(child);
      const entries = await journal.read(id);
      const [first] = entries;
      if (first?.type !== 'run.started') continue;
      for (const other of runsNamedIn(first.header, entries)) ids.add(other);
      if (isHeard) earliest = Math.min(earliest, first.at);
      if (!isHeard || !unfinished.has(id)) continue;
      // A flow that cannot be read today may be mended, and then reach any way back.
      const flow = await blobs.json(first.header.version).catch(() => ({ lookBack: {} }));
      lookBack = Math.max(lookBack, longestLookBack([flow, entries]));
    }
  }
  await follow(new Set(unfinished), true);
  await follow(new Set(staying.map(idOf).filter((id) => !needed.has(id))), false);
  return { needed, listensSince: lookBack === Infinity ? -Infinity : earliest - lookBack };
}

function runsNamedIn({ from }: RunHeader, entries: Entry[]): string[] {
  const awaited = entries.flatMap((entry) => {
    if (entry.type === 'task.spawning') return [entry.child];
    return entry.type === 'task.waiting' && entry.awaits?.kind === 'run' ? [entry.awaits.id] : [];
  });
  return from?.run === undefined ? awaited : [from.run, ...awaited];
}

/** How far before its start a run's waits reach. One that is worked out later may reach any way. */
function longestLookBack(parts: [unknown, Entry[]]): number {
  let longest = 0;
  JSON.stringify(parts, (key, value: unknown) => {
    if (key !== 'lookBack' || value === null) return value;
    const span = typeof value === 'number' || typeof value === 'string' ? milliseconds(value) : NaN;
    longest = Math.max(longest, Number.isNaN(span) ? Infinity : span);
    return value;
  });
  return longest;
}
