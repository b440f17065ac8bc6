import { startMarking } from '../../blobs/collection.ts';
import { idsIn } from '../../blobs/mentions.ts';
import type { RunSummary } from '../../engine/journal-store.ts';
import { allRuns, journalText } from '../../engine/references.ts';
import type { Storage } from './free-space.ts';

/** A damaged blob, in words that its owner knows. */
export interface Damage {
  id: string;
  /** The name that a handle gives it, if it is a file. */
  file?: string;
  /** The newest run that leads to it. */
  run?: RunSummary;
}

export async function describeDamage(storage: Storage, ids: string[]): Promise<Damage[]> {
  const damage = new Map(ids.map((id): [string, Damage] => [id, { id }]));
  if (damage.size === 0) return [];
  const noteName = (_: string, value: unknown) => {
    const { kind, name, blob = '' } = Object(value) as Partial<Record<string, string>>;
    const found = kind === 'file' ? damage.get(blob) : undefined;
    if (found) found.file ??= name;
    return value;
  };
  for await (const text of storage.others?.(new Set()) ?? []) {
    if (typeof text === 'string') JSON.parse(text, noteName);
  }

  const marking = await startMarking(storage.blobs.parts);
  for (const run of await allRuns(storage.journal)) {
    const text = await journalText(storage.journal, run.id);
    const named = [...idsIn(text)];
    if (named.some((id) => damage.has(id))) JSON.parse(text, noteName);
    marking.add(named);
    // What cannot be read hides only what lies behind it.
    await marking.follow().catch(() => undefined);
    for (const each of damage.values()) if (marking.hasReached(each.id)) each.run ??= run;
  }
  return [...damage.values()];
}
