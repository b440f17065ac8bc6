import { mkdirSync, realpathSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { machine } from './machine.ts';
import { temporaryFolder } from './testing/folder.ts';

let top, folder;

beforeEach(() => {
  top = realpathSync(temporaryFolder());
  folder = join(top, 'flows');
  mkdirSync(join(folder, 'data'), { recursive: true });
  mkdirSync(join(top, 'flows-old'));
  for (const name of ['flows/data/a.txt', 'flows/..dots', 'private.txt', 'flows-old/b.txt'])
    writeFileSync(join(top, name), name);
  symlinkSync(join(top, 'private.txt'), join(folder, 'out.txt'));
  symlinkSync(top, join(folder, 'up'));
  symlinkSync(join(folder, 'data/a.txt'), join(folder, 'in.txt'));
  symlinkSync(folder, join(top, 'link'));
});

it.each(['data/a.txt', './data/../data/a.txt', 'in.txt'])('reads %s', async (path) => {
  const file = await machine.readFile(folder, path);
  expect([file.path, String(file.bytes)]).toEqual([join(folder, 'data/a.txt'), 'flows/data/a.txt']);
});

it('reads a name that starts with dots, and from a folder that is itself a link', async () => {
  const link = join(top, 'link');
  for (const path of ['..dots', join(link, '..dots'), join(folder, '..dots')])
    expect(String((await machine.readFile(link, path)).bytes)).toBe('flows/..dots');
});

it('refuses a path that leads out, whether or not anything is there', async () => {
  const paths = [
    '../private.txt',
    '../gone.txt',
    '../flows-old/b.txt',
    'out.txt',
    'up/private.txt',
  ];
  for (const path of [...paths, join(top, 'private.txt')])
    await expect(machine.readFile(folder, path)).rejects.toThrow("leads out of the flow's folder");
});

it.each([
  ['gone.txt', 'There is no file "gone.txt" in'],
  ['data/a.txt/b', 'There is no file'],
  ['a\0b', 'There is no file'],
  ['data', '"data" is not a file.'],
])('says what is wrong with %j', (path, message) =>
  expect(machine.readFile(folder, path)).rejects.toThrow(message),
);

it('refuses a file that is too large', async () => {
  truncateSync(join(folder, 'data/a.txt'), 65_000_000);
  await expect(machine.readFile(folder, 'data/a.txt')).rejects.toThrow(
    'has 65.0 MB, and at most 32.0 MB',
  );
});
