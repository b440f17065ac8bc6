import fc from 'fast-check';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { ARCHIVE_LIMITS, writeArchive } from '../../blobs/archive.ts';
import { storeFile } from '../../blobs/file.ts';
import { stepBench } from '../testing/bench.ts';
import { zipSteps } from './index.ts';
import { fitsPattern, safeNames } from './names.ts';

const { run, context, file, text } = stepBench(zipSteps);
const archiveOf = (entries) => storeFile(context.blobs, 'in.zip', writeArchive(entries));
const named = (names) => archiveOf(names.map((name) => ({ name, content: name })));
const unpack = (file, pattern?) => run('/zip/unpack', { file, pattern });
const namesOf = (files) => files.map(({ name }) => name);

it('unpacks what it packed, from files and lists of them', async () => {
  const [a, b] = [await file('a.csv', 'one'), await file('ü/b.txt', '')];
  const packed = await run('/zip/pack', { files: [a, [b, { name: 'A.csv', text: 'two' }]] });
  expect(packed).toMatchObject({ name: 'files.zip', mediaType: 'application/zip' });
  expect(await unpack(packed)).toEqual([a, b, await file('A-2.csv', 'two')]);
  expect(await unpack(await run('/zip/pack', { files: [] }))).toEqual([]);
});

it('keeps every file under a name that leads nowhere else, and leaves out clutter', async () => {
  const names = ['../../a', '/a', 'C:\\x\\..\\con.txt', 'x', '__MACOSX/._a', 'x/.DS_Store', '..'];
  const files = await unpack(await named(names));
  expect(namesOf(files)).toEqual(['a', 'a-2', 'x/_con.txt', 'x-2', 'file']);
  expect(await text(files[1])).toBe('/a');
  expect(context.logged).toContain('"../../a" is now "a".');
});

it('makes any names safe and unique', () => {
  const name = fc.string({ unit: fc.constantFrom(...'aA./\\: -2\0', '..', 'é'.repeat(70)) });
  fc.assert(
    fc.property(fc.array(name), (given) => {
      const names = safeNames(given, () => undefined);
      expect(new Set(names.map((each) => each.toLowerCase())).size).toBe(given.length);
      for (const part of names.flatMap((each) => each.split('/'))) {
        expect(part).not.toMatch(/^\.{0,2}$|[\\:\0]/);
        expect(Buffer.byteLength(part)).toBeLessThan(256);
      }
    }),
    { seed: 4 },
  );
});

it.each([
  ['*.csv', ['a.CSV', 'x/a.csv', 'x/y/ab.csv']],
  ['x/*', ['x/a.csv']],
  ['x/', ['x/a.csv', 'x/y/ab.csv']],
  ['**/y/*.csv, ?.txt', ['x/y/ab.csv', 'b.txt']],
  ['b.csv', []],
])('finds %s', (pattern, expected) => {
  const names = ['a.CSV', 'x/a.csv', 'x/y/ab.csv', 'b.txt'];
  expect(names.filter((name) => fitsPattern(name, pattern))).toEqual(expected);
});

it('unpacks only what fits the pattern', async () => {
  expect(namesOf(await unpack(await named(['a.csv', 'b.txt']), '*.csv'))).toEqual(['a.csv']);
});

it('reads and writes gzip', async () => {
  const original = await file('a.csv', 'a,b\n'.repeat(50_000));
  const packed = await run('/zip/pack', { files: original, name: 'a.csv.gz' });
  expect(String(gunzipSync(await context.blobs.bytes(packed.blob)))).toBe(await text(original));
  expect(await unpack(packed)).toEqual([original]);
  const cut = await file('a.gz', gzipSync('hello').subarray(0, 15));
  await expect(unpack(cut)).rejects.toThrow('"a.gz" is damaged or incomplete');
});

it('refuses a bomb of either kind', async () => {
  const { freeBytes } = ARCHIVE_LIMITS;
  onTestFinished(() => void (ARCHIVE_LIMITS.freeBytes = freeBytes));
  ARCHIVE_LIMITS.freeBytes = 100_000;
  const content = new Uint8Array(1_000_000);
  for (const bomb of [
    await archiveOf([{ name: 'a', content }]),
    await file('a.gz', gzipSync(content)),
  ])
    await expect(unpack(bomb)).rejects.toThrow('more than 250 times its own size');
});
