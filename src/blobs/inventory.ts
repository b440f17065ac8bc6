import type { ChunkInfo, ChunkStore } from './chunks.ts';
import { BlobError, hasCode } from './errors.ts';
import { isBlobId, type BlobId } from './hash.ts';
import { idOf, manifestKey, parseManifest, type Manifest } from './records.ts';

/** The records whose keys start with one id, by key. */
export type Records = Map<string, ChunkInfo>;

/** Says what a store of one's own lacks. */
export function able<Member extends keyof ChunkStore>(
  chunks: ChunkStore,
  doing: string,
  ...members: Member[]
) {
  const lacking = members.filter((member) => !chunks[member]).map((member) => `"${member}"`);
  if (lacking.length === 0) return chunks as ChunkStore & Required<Pick<ChunkStore, Member>>;
  throw new BlobError(
    'UNSUPPORTED',
    `This storage cannot ${doing}: its ChunkStore has no ${lacking.join(' and no ')}. See docs/blobs.md.`,
  );
}

/** In the order of ids. A key that starts with no id is somebody else's, and is left alone. */
export async function* recordsById(chunks: ChunkStore, prefix = '', afterId?: string) {
  let group: [BlobId, Records] | undefined;
  // "~" sorts after every suffix.
  for await (const info of able(chunks, 'list', 'list').list(prefix, afterId && `${afterId}~`)) {
    const id = idOf(info.key);
    if (!isBlobId(id)) continue;
    if (group && group[0] !== id) yield group;
    if (group?.[0] !== id) group = [id, new Map()];
    group[1].set(info.key, info);
  }
  if (group) yield group;
}

export async function inventoryOf(chunks: ChunkStore, prefix = ''): Promise<Map<BlobId, Records>> {
  const inventory = new Map<BlobId, Records>();
  for await (const [id, records] of recordsById(chunks, prefix)) inventory.set(id, records);
  return inventory;
}

/** Undefined if it is gone or damaged. */
export async function soundManifest(chunks: ChunkStore, id: string): Promise<Manifest | undefined> {
  const bytes = await chunks.get(manifestKey(id));
  try {
    return bytes && parseManifest(bytes, id);
  } catch (error) {
    if (hasCode(error, 'DAMAGED')) return undefined;
    throw error;
  }
}
