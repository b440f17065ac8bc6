import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { blobSuite } from '../blobs/testing/blob-suite.ts';
import { DiskChunks } from './disk-chunks.ts';
import { temporaryFolder } from './testing/folder.ts';

describe('blobs on disk', () => {
  blobSuite(() => new DiskChunks(join(temporaryFolder(), 'blobs')));

  it('leaves no draft behind a write that fails', async () => {
    const root = temporaryFolder();
    mkdirSync(join(root, 'ab', 'abcd'), { recursive: true });
    await expect(new DiskChunks(root).put('abcd', new Uint8Array(1))).rejects.toThrow();
    expect(readdirSync(join(root, 'ab'))).toEqual(['abcd']);
  });
});
