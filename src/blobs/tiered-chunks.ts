import type { ChunkInfo, ChunkStore } from './chunks.ts';
import { BlobError, hasCode } from './errors.ts';
import { sha256, type Bytes } from './hash.ts';
import type { Holds } from './holds.ts';
import { idOf, manifestKey, parseManifest } from './records.ts';

export interface Tier {
  chunks: ChunkStore;
  /** The lowest is read first. Its place in the list if left out. */
  priority?: number;
  /** True if left out. */
  read?: boolean;
  /** True if left out. */
  write?: boolean;
}

/**
 * Several stores as one. A read goes down the tiers until one has sound bytes, and copies them into
 * the writable ones that it passed. A write goes to all writable tiers, and fails if one does.
 */
export class TieredChunks implements ChunkStore {
  /** Each is there if the tiers have it. */
  readonly list: ChunkStore['list'];
  readonly delete: ChunkStore['delete'];
  readonly holds: ChunkStore['holds'];
  private readonly readable: ChunkStore[];
  private readonly writable: ChunkStore[];

  constructor(tiers: Tier[]) {
    const ranked = tiers
      .map((tier, at) => ({ ...tier, priority: tier.priority ?? at }))
      .sort((a, b) => a.priority - b.priority);
    const readable = ranked.filter(({ read = true }) => read).map(({ chunks }) => chunks);
    const writable = ranked.filter(({ write = true }) => write).map(({ chunks }) => chunks);
    if (readable.length === 0)
      throw new BlobError('INVALID', 'At least one tier must be readable.');
    [this.readable, this.writable] = [readable, writable];

    if (readable.every((tier) => tier.list !== undefined)) {
      this.list = (prefix, after) => merged(readable, writable, prefix, after);
    }
    if (writable.every((tier) => tier.delete !== undefined)) {
      this.delete = (keys) => inAll(writable.map(async (tier) => tier.delete?.(keys)));
    }
    const holds = new Set(writable.map((tier) => tier.holds));
    if (!holds.has(undefined)) this.holds = jointHolds([...holds] as Holds[]);
  }

  async get(key: string): Promise<Bytes | undefined> {
    let unsound: Bytes | undefined;
    const failures: unknown[] = [];
    for (const [at, tier] of this.readable.entries()) {
      const bytes = await tier.get(key).catch((error: unknown) => void failures.push(error));
      if (!bytes) continue;
      if (await isSound(key, bytes)) {
        const passed = this.readable.slice(0, at).filter((each) => this.writable.includes(each));
        // A cache that is full must not fail a read.
        await Promise.allSettled(passed.map((each) => each.put(key, bytes)));
        return bytes;
      }
      unsound = bytes;
    }
    // A tier that failed may have it, so it is not known to be missing.
    if (failures.length > 0) throw failures[0];
    return unsound;
  }

  async put(key: string, bytes: Bytes): Promise<void> {
    if (this.writable.length === 0) throw new BlobError('UNSUPPORTED', 'No tier is writable.');
    await inAll(this.writable.map((tier) => tier.put(key, bytes)));
  }
}

/** It fails only once all have ended, so that no write outlasts its hold. */
async function inAll(works: Promise<void>[]): Promise<void> {
  await Promise.allSettled(works);
  await Promise.all(works);
}

async function isSound(key: string, bytes: Bytes): Promise<boolean> {
  const id = idOf(key);
  if (key === id || key.includes('.chunk.')) return key.endsWith(await sha256(bytes));
  try {
    if (key === manifestKey(id)) parseManifest(bytes, id);
    return true;
  } catch (error) {
    return !hasCode(error, 'DAMAGED');
  }
}

async function* merged(
  tiers: ChunkStore[],
  writable: ChunkStore[],
  prefix: string,
  after?: string,
) {
  const heads = [];
  for (const tier of tiers) {
    const rest = tier.list?.(prefix, after)[Symbol.asyncIterator]();
    const next = async () => (await rest?.next())?.value as ChunkInfo | undefined;
    heads.push({ next, info: await next(), isWritable: writable.includes(tier) });
  }
  for (;;) {
    const [key] = heads.flatMap(({ info }) => info?.key ?? []).sort();
    const having = heads.filter(({ info }) => info && info.key === key);
    const info = having[0]?.info;
    if (!info) return;
    yield having.some(({ isWritable }) => isWritable) ? info : { ...info, readOnly: true };
    for (const head of having) head.info = await head.next();
  }
}

function jointHolds(all: Holds[]): Holds {
  return {
    open() {
      const holds = all.map((each) => each.open());
      return {
        // One after another, as a sweep takes them.
        async add(id) {
          for (const hold of holds) await hold.add(id);
        },
        release: () => inAll(holds.map((hold) => hold.release())),
      };
    },
    held: async () => (await Promise.all(all.map((each) => each.held()))).flat(),
    sweep: <T>(work: () => Promise<T>) =>
      all.reduceRight((inner, each) => () => each.sweep(inner), work)(),
  };
}
