import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BlobStore } from '../blobs/store.ts';
import { blobSuite } from '../blobs/testing/blob-suite.ts';
import { DiskChunks } from './disk-chunks.ts';
import { temporaryFolder } from './testing/folder.ts';
import { storageProcesses } from './testing/storage-process.ts';

describe('blobs on disk', () => {
  it.each(Object.keys(blobSuite))('%s', (title) => {
    const root = join(temporaryFolder(), 'blobs');
    return blobSuite[title](() => new DiskChunks(root));
  });

  it('frees the drafts that a crash left, but neither a live one nor a strange file', async () => {
    const root = temporaryFolder();
    const blobs = new BlobStore(new DiskChunks(root), { references: () => [] });
    const { id: kept } = await blobs.put('kept');
    await blobs.holding(async (writer) => {
      const { id: held } = await writer.put('held');
      const paths = [`${kept}.1.tmp`, `${held}.2.tmp`, `${kept.slice(0, 2)}-notes`].map((name) =>
        join(root, name.slice(0, 2), name),
      );
      for (const path of paths) writeFileSync(path, 'abc');
      expect(await blobs.collect()).toMatchObject({ freedBytes: 3 });
      expect(paths.map(existsSync)).toEqual([false, true, true]);
    });
  });

  it('spares what another process holds, for as long as that process lives', async () => {
    const root = temporaryFolder();
    const blobs = new BlobStore(new DiskChunks(root), { references: () => [] });
    const [writer] = await storageProcesses(1);
    const id = await writer.call('putAndHold', root, 'not yet on record');
    await blobs.collect();
    expect(await blobs.exists(id)).toBe(true);
    await writer.kill();
    await blobs.collect();
    expect(await blobs.exists(id)).toBe(false);
    expect(readdirSync(join(root, 'holds')).filter((name) => name.endsWith('.hold'))).toEqual([]);
  });

  it('leaves no draft behind a write that fails', async () => {
    const root = temporaryFolder();
    mkdirSync(join(root, 'ab', 'abcd'), { recursive: true });
    await expect(new DiskChunks(root).put('abcd', new Uint8Array(1))).rejects.toThrow();
    expect(readdirSync(join(root, 'ab'))).toEqual(['abcd']);
  });
});
