import type { ChunkInfo, ChunkStore } from './chunks.ts';
import { BlobError } from './errors.ts';
import { able, inventoryOf } from './inventory.ts';
import { Marking } from './marking.ts';
import { idsIn } from './mentions.ts';
import { idOf, manifestKey, uploadKey } from './records.ts';

/**
 * Gives every text in which the id of a blob that is in use may stand. A collection calls it twice,
 * the second time while writers wait. `seen` is one set for both calls: note in it what cannot
 * change, and leave that out the second time.
 */
export type References = (
  seen: Set<string>,
) => AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

export interface CollectOptions {
  /** Only says what it would free. */
  dryRun?: boolean;
  signal?: AbortSignal;
  /** In place of the store's own. @internal */
  references?: References;
}

export interface Collected {
  freedBytes: number;
  /** What is still stored. */
  keptBytes: number;
}

/** @internal */
export interface Collectable {
  chunks: ChunkStore;
  leaves: Set<string>;
  references?: References;
  now: () => number;
}

const BATCH = 256;

/** @internal */
export const startMarking = async ({ chunks, leaves }: Collectable) =>
  new Marking(chunks, await inventoryOf(chunks), leaves);

/** @internal */
export async function collect(store: Collectable, options: CollectOptions): Promise<Collected> {
  able(store.chunks, 'collect', 'list', 'delete', 'holds');
  if (!store.references) {
    throw new BlobError(
      'INVALID',
      'This store cannot tell which blobs are in use. Give it "references", or collect through the storage of the engine that uses it.',
    );
  }
  const marking = await startMarking(store);
  await markAndSweep(store, marking, options);
  return { freedBytes: sizeOf(marking.unreached.values()), keptBytes: marking.reachedSize };
}

/** @internal */
export const sizeOf = (records: Iterable<ChunkInfo>) =>
  [...records].reduce((sum, { size }) => sum + size, 0);

/**
 * Marks while writers go on, and then again while they wait, which costs only what has changed.
 * Holds are read first: one that is released by then has its reference on record, where the rest
 * of the pass finds it. Nothing here writes, so it works on a full disk.
 * @internal
 */
export async function markAndSweep(store: Collectable, marking: Marking, options: CollectOptions) {
  const chunks = able(store.chunks, 'delete', 'delete', 'holds');
  const seen = new Set<string>();
  const mark = async (isLast: boolean) => {
    const held = await chunks.holds.held();
    if (isLast) await marking.addRecent();
    marking.addHeld(held);
    await marking.addKept(store.now());
    for await (const text of store.references?.(seen) ?? []) marking.add(idsIn(text));
    await marking.follow(options.signal);
  };
  await mark(false);
  if (options.dryRun || marking.unreached.size === 0) return;
  await chunks.holds.sweep(async () => {
    await mark(true);
    await erase(chunks, [...marking.unreached.keys()]);
  });
}

/** Lists go before what they list, so a crash leaves no blob or upload that lacks a chunk. @internal */
export async function erase(chunks: Required<Pick<ChunkStore, 'delete'>>, keys: string[]) {
  const isList = (key: string) => [manifestKey(idOf(key)), uploadKey(idOf(key))].includes(key);
  for (const phase of [keys.filter(isList), keys.filter((key) => !isList(key))]) {
    for (let at = 0; at < phase.length; at += BATCH)
      await chunks.delete(phase.slice(at, at + BATCH));
  }
}
