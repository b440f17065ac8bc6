import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { ChunkInfo, ChunkStore } from '../blobs/chunks.ts';
import type { Bytes } from '../blobs/hash.ts';
import type { Holds } from '../blobs/holds.ts';
import { FileHolds, unlessMissing } from './file-holds.ts';

const STATS_AT_ONCE = 64;

/**
 * One file for each chunk, in a folder that processes on one machine may share. A file appears
 * under its name whole or not at all.
 */
export class DiskChunks implements ChunkStore {
  readonly holds: Holds;
  private readonly durableFolders = new Set<string>();

  constructor(private readonly root: string) {
    this.holds = new FileHolds(join(root, 'holds'));
  }

  get(key: string): Promise<Bytes | undefined> {
    return unlessMissing(readFile(this.pathOf(key)));
  }

  async put(key: string, bytes: Bytes): Promise<void> {
    const path = this.pathOf(key);
    await this.makeFolder(dirname(path));
    const earlier = await this.get(key).catch(() => undefined);
    if (!earlier || Buffer.compare(earlier, bytes) !== 0) await replace(path, bytes);
    // Also for a file that was there: its writer may not have got that far yet.
    await syncFolder(dirname(path));
  }

  /** Drafts are listed too, so that collection finds those that a crash left. */
  async *list(prefix: string, after = ''): AsyncGenerator<ChunkInfo> {
    const isWanted = (key: string) => key.startsWith(prefix) && key > after;
    const folders = prefix.length >= 2 ? [prefix.slice(0, 2)] : await namesIn(this.root);
    for (const folder of folders) {
      if (!/^[0-9a-f]{2}$/.test(folder) || folder < after.slice(0, 2)) continue;
      const keys = (await namesIn(join(this.root, folder))).filter(isWanted);
      for (let at = 0; at < keys.length; at += STATS_AT_ONCE) {
        const some = keys.slice(at, at + STATS_AT_ONCE);
        yield* (await Promise.all(some.map((key) => this.infoOf(key)))).flat();
      }
    }
  }

  async delete(keys: string[]): Promise<void> {
    const paths = keys.map((key) => this.pathOf(key));
    await Promise.all(paths.map((path) => rm(path, { force: true })));
    const folders = [...new Set(paths.map((path) => dirname(path)))];
    await Promise.all(folders.map((folder) => unlessMissing(syncFolder(folder))));
  }

  private async infoOf(key: string): Promise<ChunkInfo[]> {
    const found = await unlessMissing(stat(this.pathOf(key)));
    return found?.isFile() ? [{ key, size: found.size, createdAt: Math.floor(found.mtimeMs) }] : [];
  }

  /** Syncs even a folder that exists: the writer that made it may not have got that far yet. */
  private async makeFolder(path: string): Promise<void> {
    await mkdir(path, { recursive: true });
    if (this.durableFolders.has(path)) return;
    await Promise.all([syncFolder(this.root), syncFolder(dirname(this.root))]);
    this.durableFolders.add(path);
  }

  private pathOf(key: string): string {
    return join(this.root, key.slice(0, 2), key);
  }
}

const namesIn = async (folder: string) => ((await unlessMissing(readdir(folder))) ?? []).sort();

async function replace(path: string, bytes: Bytes): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    await writeFile(draft, bytes, { flush: true });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

/** A new name is durable only once its folder is. Windows has no such call, and needs none. */
async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}
