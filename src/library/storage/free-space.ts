import type { References } from '../../blobs/collection.ts';
import { isDiskFull } from '../../blobs/errors.ts';
import { able } from '../../blobs/inventory.ts';
import { referencesIn } from '../../engine/references.ts';
import { invalidOption } from './paging.ts';
import { beyond, carryOut, type Deletion, type Kept } from './retention.ts';
import type { FreedSpace, FreeSpaceOptions } from './types.ts';

/** `others` is what names blobs outside the journal store. Values move from there into journals. */
export type Storage = Kept & { others?: References };

export async function freeSpace(storage: Storage, options: FreeSpaceOptions, now: number) {
  const { maxAge, maxRuns, dryRun } = options;
  if (maxAge !== undefined && !(typeof maxAge === 'number' && maxAge >= 0))
    throw invalidOption('"maxAge" must be 0 or more milliseconds.');
  if (maxRuns !== undefined && !(Number.isInteger(maxRuns) && maxRuns >= 0))
    throw invalidOption('"maxRuns" must be a whole number of 0 or more.');
  return carryOutAndCollect(storage, await beyond(storage, options, { now }), dryRun);
}

export async function carryOutAndCollect(
  { journal, blobs, others }: Storage,
  deletion: Deletion,
  dryRun = false,
): Promise<FreedSpace> {
  // Before any run goes.
  able(blobs.parts.chunks, 'collect', 'list', 'delete', 'holds');
  const collect = (leaving?: string[]) =>
    blobs.collect({
      dryRun,
      async *references(seen) {
        yield* others?.(seen) ?? [];
        yield* referencesIn(journal, seen, new Set(leaving));
      },
    });
  const deletedRuns = deletion.runs.length;
  if (dryRun) return { deletedRuns, ...(await collect(deletion.runs)) };
  try {
    await carryOut(journal, deletion);
  } catch (error) {
    if (!isDiskFull(error)) throw error;
    // Deleting a journal takes a little room, which its blobs then have to make.
    const collected = await collect(deletion.runs);
    await carryOut(journal, deletion);
    return { deletedRuns, ...collected };
  }
  return { deletedRuns, ...(await collect()) };
}
