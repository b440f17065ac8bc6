import { expect, test } from 'vitest';
import { storeFile } from '../../blobs/file.ts';
import { LIMITS } from '../limits.ts';
import { tableContext } from '../testing/tables.ts';
import { readText } from './text.ts';

async function decode(bytes, encoding?, context = tableContext(3)) {
  return readText(await storeFile(context.blobs, 'a.txt', bytes), encoding, context);
}

const TEXT = 'name\nZoë 一 😀\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', utf16(TEXT)],
  ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(TEXT).swap16()],
  ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
])('%s is detected, and may be cut inside a character', async (_, bytes) => {
  expect(await decode(bytes)).toBe(TEXT);
});

test('a legacy code page is refused at its line, however late, until it is chosen', async () => {
  const bytes = Buffer.from(`${'plain\n'.repeat(20_000)}caf\xe9 \x80`, 'latin1');
  await expect(decode(bytes, undefined, tableContext())).rejects.toThrow(
    /Line 20001 of "a.txt" is not valid utf-8: "caf.*Set "encoding"/,
  );
  expect(await decode(bytes, 'windows-1252', tableContext())).toMatch(/café €$/);
});

test('a byte-order mark counts for more than the chosen encoding', async () => {
  expect(await decode(Buffer.from('\ufeffé'), 'windows-1252')).toBe('é');
});

test.each([
  ['PK\x03\x04\x14\0', 'save it as CSV'],
  ['\xd0\xcf\x11\xe0', 'save it as CSV'],
  ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x10', 'binary data'],
])('a file that starts with %j is not taken for text', async (start, message) => {
  await expect(decode(Buffer.from(start, 'latin1'))).rejects.toThrow(message);
});

test('a text has a limit', async () => {
  const file = { kind: 'file', name: 'big.txt', size: LIMITS.textBytes + 1 };
  await expect(readText(file, undefined, tableContext())).rejects.toThrow('32,000,000 bytes');
});
