import type { JournalStore } from '../../engine/journal-store.ts';
import type { Entry, RunHeader } from '../../engine/journal.ts';
import type { Flow } from '../../flow/definition.ts';
import { milliseconds } from '../../flow/duration.ts';
import type { RunReader } from './reader.ts';

const BATCH = 500;

/**
 * Deletes ended runs that were created before a time, and the messages from before it. It spares
 * whatever an unfinished run may still read.
 */
export async function deleteBefore(journal: JournalStore, reader: RunReader, time: number) {
  const { needed, listensSince } = await needsOfUnfinished(journal, reader);
  const doomed: string[] = [];
  for (let offset = 0; ; offset += BATCH) {
    const { items } = await journal.query({ ascending: true, limit: BATCH, offset });
    const old = items.filter(({ startedAt }) => startedAt < time);
    for (const { id, endedAt } of old)
      if (endedAt !== undefined && !needed.has(id)) doomed.push(id);
    if (old.length < BATCH) break;
  }
  for (let at = 0; at < doomed.length; at += BATCH)
    await journal.remove(doomed.slice(at, at + BATCH));
  const horizon = Math.min(time, listensSince);
  if (horizon > 0) await journal.removeMessages(horizon);
  return doomed.length;
}

async function needsOfUnfinished(journal: JournalStore, reader: RunReader) {
  const unfinished = new Set((await journal.unfinished()).map(({ id }) => id));
  const needed = new Set(unfinished);
  let earliest = Infinity;
  let lookBack = 0;
  for (const id of needed) {
    const entries = await journal.read(id);
    const [first] = entries;
    if (first?.type !== 'run.started') continue;
    // A child that is gone would be started again by the step that is retried.
    const children = (await journal.query({ parent: id, limit: Infinity })).items;
    for (const child of children) needed.add(child.id);
    for (const other of runsNamedIn(first.header, entries)) needed.add(other);
    earliest = Math.min(earliest, first.at);
    if (!unfinished.has(id)) continue;
    const { flow } = await reader.flow(first.header.version);
    lookBack = Math.max(lookBack, longestLookBack([flow, entries]));
  }
  return { needed, listensSince: earliest - lookBack };
}

function runsNamedIn({ from }: RunHeader, entries: Entry[]): string[] {
  const awaited = entries.flatMap((entry) => {
    if (entry.type === 'task.spawning') return [entry.child];
    return entry.type === 'task.waiting' && entry.awaits?.kind === 'run' ? [entry.awaits.id] : [];
  });
  return from?.run === undefined ? awaited : [from.run, ...awaited];
}

/** How far before its start a run's waits reach. One that is worked out later may reach any way. */
function longestLookBack(parts: [Flow, Entry[]]): number {
  let longest = 0;
  JSON.stringify(parts, (key, value: unknown) => {
    if (key !== 'lookBack' || value === null) return value;
    const span = typeof value === 'number' || typeof value === 'string' ? milliseconds(value) : NaN;
    longest = Math.max(longest, Number.isNaN(span) ? Infinity : span);
    return value;
  });
  return longest;
}
