import * as zip from '@zip.js/zip.js/lib/zip-core-native.js';
import fc from 'fast-check';
import { afterEach, expect, it } from 'vitest';
import { ARCHIVE_LIMITS, openArchive, writeArchive } from './archive.ts';
import { storeFile } from './file.ts';
import { MemoryChunks } from './memory-chunks.ts';
import { BlobStore } from './store.ts';

const blobs = new BlobStore(new MemoryChunks());
const open = async (bytes) => openArchive(blobs, await storeFile(blobs, 'a.zip', bytes));
const limits = { ...ARCHIVE_LIMITS };
afterEach(() => Object.assign(ARCHIVE_LIMITS, limits));

async function whole(parts) {
  const all = [];
  for await (const part of parts) all.push(part);
  return Buffer.concat(all);
}

async function foreign(name, text, options) {
  const writer = new zip.ZipWriter(new zip.Uint8ArrayWriter(), options);
  await writer.add(name, new zip.TextReader(text));
  return Buffer.from(await writer.close());
}

const readFirst = async (bytes) => whole((await open(bytes)).entries[0].read());
const noise = (size) =>
  Buffer.from(new Uint32Array(size / 4).map((_, at) => at * 2654435761).buffer);

it('reads back whatever it wrote', async () => {
  const name = fc.string({ unit: 'grapheme', minLength: 1 }).map((n) => `d/${btoa(encodeURI(n))}é`);
  const entry = fc.record({ name, content: fc.uint8Array({ maxLength: 3000, size: 'max' }) });
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(entry, { selector: (e) => e.name }), async (given) => {
      const { entries } = await open(writeArchive(given));
      expect(entries.map((e) => e.name)).toEqual(given.map((e) => e.name));
      for (const [at, { content }] of given.entries()) {
        expect((await whole(entries[at].read())).equals(content)).toBe(true);
      }
    }),
    { seed: 4, numRuns: 12 },
  );
});

it('reads entries that span chunks, side by side, and finds them in any case', async () => {
  const content = noise(480_000);
  const archive = await open(writeArchive(['a', 'b', 'xl/C'].map((name) => ({ name, content }))));
  const paused = archive.entries.map((entry) => entry.read());
  for (const parts of paused) await parts.next();
  expect((await whole(archive.find('/XL/c').read())).equals(content)).toBe(true);
  for (const parts of paused) await parts.return();
});

it('packs a large entry whole and alike each time, with the quicker Deflate', async () => {
  const content = Buffer.from(Array.from({ length: 400_000 }, (_, at) => at).join());
  const pack = () => whole(writeArchive([{ name: 'a', content }]));
  const bytes = await pack();
  expect(bytes.equals(await pack())).toBe(true);
  expect((await readFirst(bytes)).equals(content)).toBe(true);
});

it('writes the same bytes however the content is cut, with no date and no Zip64', async () => {
  const content = noise(200_000);
  async function* pieces() {
    for (let at = 0; at < content.length; at += 777) yield content.subarray(at, at + 777);
  }
  const bytes = await whole(writeArchive([{ name: 'a', content: pieces() }]));
  expect(bytes.equals(await whole(writeArchive([{ name: 'a', content }])))).toBe(true);
  const header = { version: bytes[4], date: bytes.readUInt32LE(10), extra: bytes.readUInt16LE(28) };
  expect(header).toEqual({ version: 20, date: 0x210000, extra: 0 });
});

it('takes no more from a source than its reader asks for, and closes it on leaving', async () => {
  let taken = 0;
  let close;
  const closed = new Promise((resolve) => (close = resolve));
  async function* endless() {
    try {
      for (; ; taken++) yield crypto.getRandomValues(new Uint8Array(65_536));
    } finally {
      close();
    }
  }
  const parts = writeArchive([{ name: 'a', content: endless() }]);
  for (let count = 0; count < 3; count++) await parts.next();
  await parts.return();
  await closed;
  expect(taken).toBeLessThan(50);
});

it('fails with the error of a source that fails', async () => {
  async function* failing() {
    yield new Uint8Array(3);
    throw new Error('No more rows.');
  }
  await expect(whole(writeArchive([{ name: 'a', content: failing() }]))).rejects.toThrow('No more');
});

it('reads names in code page 437', async () => {
  const bytes = await foreign('M_ller.txt', 'x', { useUnicodeFileNames: false });
  const patched = Buffer.from(bytes.toString('latin1').replaceAll('M_l', 'M\x81l'), 'latin1');
  expect((await open(patched)).entries[0].name).toBe('Müller.txt');
});

it('says what is wrong with an archive that it cannot read', async () => {
  const stored = await foreign('a.txt', 'hello', { level: 0 });
  await expect(open(stored.subarray(0, 60))).rejects.toThrow('"a.zip" is not a ZIP archive');
  stored[stored.indexOf('hello')]++;
  await expect(readFirst(stored)).rejects.toThrow('"a.txt" does not match its size or checksum');
  const locked = await foreign('a.txt', 'hello', { password: 'p', zipCrypto: true });
  await expect(readFirst(locked)).rejects.toThrow('protected by a password');
});

it('stops at an entry that is larger than it declares', async () => {
  const bytes = await whole(writeArchive([{ name: 'a', content: new Uint8Array(2_000_000) }]));
  bytes.writeUInt32LE(10, bytes.lastIndexOf('PK\x01\x02') + 24);
  await expect(readFirst(bytes)).rejects.toThrow('does not match its size');
});

it('limits the expansion of all entries together, and counts each once', async () => {
  ARCHIVE_LIMITS.freeBytes = 1_000_000;
  const content = new Uint8Array(600_000);
  const { entries } = await open(writeArchive(['a', 'b'].map((name) => ({ name, content }))));
  await whole(entries[0].read());
  await whole(entries[0].read());
  await expect(whole(entries[1].read())).rejects.toThrow('more than 250 times its own size');
});

it('limits the number of entries', async () => {
  ARCHIVE_LIMITS.entries = 2;
  const bytes = writeArchive(['a', 'b', 'c'].map((name) => ({ name, content: '' })));
  await expect(open(bytes)).rejects.toThrow('more than 2 entries');
});
