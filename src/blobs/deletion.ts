import { erase, markAndSweep, startMarking, type Collectable } from './collection.ts';
import type { BlobId } from './hash.ts';
import { able, inventoryOf, soundManifest } from './inventory.ts';
import { idsIn } from './mentions.ts';
import { keepKey, manifestKey } from './records.ts';

/** Deletes blobs whatever refers to them, but no chunk that another blob or a writer has too. */
export async function remove(store: Collectable, ids: BlobId[]): Promise<void> {
  const chunks = able(store.chunks, 'delete', 'list', 'delete', 'holds');
  await chunks.delete(ids.map(keepKey));
  const lists = [];
  for (const id of ids) lists.push((await soundManifest(chunks, id))?.chunks ?? []);
  const doomed = new Set([
    ...ids.flatMap((id) => [id, manifestKey(id)]),
    ...lists.flatMap((list) => list.slice(0, -1)),
    ...(await unusedAmong(store, new Set(lists.flatMap((list) => list.slice(-1))), ids)),
  ]);

  await chunks.holds.sweep(async () => {
    const held = new Set(await chunks.holds.held());
    for (const [id, records] of await inventoryOf(chunks)) {
      const isWanted = held.has(id) || records.has(keepKey(id));
      if (isWanted) for (const key of records.keys()) doomed.delete(key);
      if (!records.has(manifestKey(id)) || doomed.has(manifestKey(id))) continue;
      for (const chunk of idsIn((await chunks.get(manifestKey(id))) ?? '')) doomed.delete(chunk);
    }
    await erase(chunks, [...doomed]);
  });
}

/** A last chunk may also be a small blob that is in use, such as an empty file. */
async function unusedAmong(store: Collectable, tails: Set<string>, deleted: BlobId[]) {
  if (!store.references || tails.size === 0) return tails;
  const marking = await startMarking(store);
  for (const key of marking.unreached.keys()) if (!tails.has(key)) marking.spare(key);
  marking.passOver(deleted);
  await markAndSweep(store, marking, { dryRun: true });
  return marking.unreached.keys();
}
