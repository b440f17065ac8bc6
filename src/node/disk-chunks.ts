import { randomUUID } from 'node:crypto';
import { mkdir, open, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { ChunkStore } from '../blobs/chunks.ts';
import type { Bytes } from '../blobs/hash.ts';

/** One file for each chunk. A file appears under its name whole or not at all. */
export class DiskChunks implements ChunkStore {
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
    if (await mkdir(dirname(path), { recursive: true })) await syncFolder(this.root);
    try {
      await writeFile(draft, bytes, { flush: true });
      await rename(draft, path);
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
    await syncFolder(dirname(path));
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
