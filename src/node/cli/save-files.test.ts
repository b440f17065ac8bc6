import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { storeFile } from '../../blobs/file.ts';
import { sha256 } from '../../blobs/hash.ts';
import { MemoryChunks } from '../../blobs/memory-chunks.ts';
import { BlobStore } from '../../blobs/store.ts';
import { temporaryFolder } from '../testing/folder.ts';
import { filesIn, saveFiles } from './save-files.ts';

it('saves every file of an output inside the folder, each under a name of its own', async () => {
  const blobs = new BlobStore(new MemoryChunks());
  const names = ['a.csv', 'A.csv', '../up.csv', '..', ''];
  const [first, ...rest] = await Promise.all(
    names.map((name) => storeFile(blobs, name, Buffer.from(name))),
  );
  const parent = temporaryFolder();
  const paths = await saveFiles(filesIn({ first, n: 1, rest }), join(parent, 'out'), blobs);
  expect(paths.map((path) => basename(path))).toEqual(['a.csv', 'A-2.csv', '_._up.csv', '_.', '_']);
  expect(paths.map((path) => readFileSync(path, 'utf8'))).toEqual(names);
  expect(readdirSync(parent)).toEqual(['out']);
});

it('keeps the end of a name that is too long for the disk', async () => {
  const blobs = new BlobStore(new MemoryChunks());
  const file = await storeFile(blobs, `${'é/'.repeat(200)}a.csv`, Buffer.from('a'));
  const [path] = await saveFiles([file], temporaryFolder(), blobs);
  expect([path.slice(-7), readFileSync(path, 'utf8')]).toEqual(['é_a.csv', 'a']);
});

it('leaves an older file as it was if the new one cannot be read to its end', async () => {
  const chunks = new MemoryChunks();
  const blobs = new BlobStore(chunks);
  const folder = temporaryFolder();
  await saveFiles([await storeFile(blobs, 'a.bin', Buffer.from('old'))], folder, blobs);
  const file = await storeFile(blobs, 'a.bin', Buffer.alloc(2 ** 20 + 1));
  await chunks.delete([await sha256(new Uint8Array(1))]);
  await expect(saveFiles([file], folder, blobs)).rejects.toThrow('damaged');
  expect(readdirSync(folder)).toEqual(['a.bin']);
  expect(readFileSync(join(folder, 'a.bin'), 'utf8')).toBe('old');
});
