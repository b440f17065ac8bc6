import { expect, it } from 'vitest';
import { storeFile } from './file.ts';
import { HEAD_BYTES, headOf } from './head.ts';
import { MemoryChunks } from './memory-chunks.ts';
import { BlobStore } from './store.ts';

const ENCODERS = {
  'utf-8': (text) => Buffer.from(text),
  'utf-16le': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'utf-16be': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
};

async function head(text, encoding = 'utf-8') {
  const blobs = new BlobStore(new MemoryChunks());
  const start = await headOf(blobs, await storeFile(blobs, 'a.csv', ENCODERS[encoding](text)));
  const bytes = await start.blobs.bytes(start.file.blob);
  return { ...start, text: new TextDecoder(encoding, { fatal: true }).decode(bytes) };
}

it('is all of a file that fits', async () => {
  const text = 'x'.repeat(HEAD_BYTES);
  const file = { name: 'a.csv', mediaType: 'text/csv' };
  expect(await head(text)).toMatchObject({ text, isWhole: true, file });
});

// In UTF-16, one byte of 上 is that of a line feed.
it.each(Object.keys(ENCODERS))('ends with a whole line in %s', async (encoding) => {
  for (const line of [`${'上'.repeat(500)},1\n`, `${'上'.repeat(500)},1\r`]) {
    const { text, isWhole, file } = await head(line.repeat(500), encoding);
    expect([text.replaceAll(line, ''), isWhole]).toEqual(['', false]);
    expect(file.size).toBeGreaterThan(HEAD_BYTES - 2000);
    expect(file.size).toBeLessThanOrEqual(HEAD_BYTES);
  }
});

it('splits no character of a file that is one long line', async () => {
  const whole = '"🌊🌊",'.repeat(50_000);
  const { text } = await head(whole);
  expect(whole.startsWith(text) && text.length > 80_000).toBe(true);
});
