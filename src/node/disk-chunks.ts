import { randomUUID } from 'node:crypto';
import { mkdir, open, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { ChunkStore } from '../blobs/chunks.ts';
import type { Bytes } from '../blobs/hash.ts';

/** One file for each chunk. A file appears under its name whole or not at all. */
export class DiskChunks implements ChunkStore {
  private readonly durableFolders = new Set<string>();

  constructor(private readonly root: string) {}

  async get(key: string): Promise<Bytes | undefined> {
    try {
      return await readFile(this.pathOf(key));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw error;
    }
  }

  async put(key: string, bytes: Bytes): Promise<void> {
    const path = this.pathOf(key);
    const draft = `${path}.${randomUUID()}.tmp`;
    await this.makeFolder(dirname(path));
    try {
      await writeFile(draft, bytes, { flush: true });
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
    await syncFolder(dirname(path));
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

/** A new name is durable only once its folder is. Windows has no such call, and needs none. */
async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}
