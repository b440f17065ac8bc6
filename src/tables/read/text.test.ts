import { expect, test } from 'vitest';
import { storeFile } from '../../blobs/file.ts';
import { LIMITS } from '../limits.ts';
import { tableContext } from '../testing/tables.ts';
import { decodeWord } from './code-pages.ts';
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

/** There is no encoder for code pages, so this inverts the decoder. */
function encode(text, encoding) {
  const table = new Map();
  const add = (...bytes) => {
    const character = decodeWord(String.fromCharCode(...bytes), encoding);
    if (character.length === 1 && !table.has(character)) table.set(character, bytes);
  };
  for (let byte = 0; byte < 256; byte++) add(byte);
  const decoder = new TextDecoder(encoding);
  for (let pair = 0x8140; /^[^wim]/.test(encoding) && pair < 0xd800; pair++) {
    const bytes = [pair >> 8, pair & 255];
    table.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return Uint8Array.from([...text].flatMap((character) => table.get(character)));
}

test.each([
  ['windows-1252', 'Müller;café;5 €'],
  ['windows-1252', 'the “best” of Ann’s'],
  ['windows-1252', 'Genève, crème, Muñoz, São Paulo, Søren, Århus, l’été, 20 m², £5, ÉCOLE'],
  ['windows-1250', 'Łódź Kraków Gdańsk Wrocław Białystok Częstochowa Toruń Rzeszów Płock'],
  ['windows-1251', 'Москва Самара Иванов Петрова улица Ленина оплачен счёт Юлия Казань'],
  ['shift_jis', '東京都 大阪府 山田太郎 さくら 株式会社 請求書 コーヒー 名前 住所 ありがとう'],
])('%s is told from the words %s', async (encoding, text) => {
  const context = tableContext(3);
  expect(await decode(encode(text, encoding), undefined, context)).toBe(text);
  expect(context.logged[0]).toContain(`its words fit ${encoding}`);
});

test.each([
  ['windows-1250', 'Dvořák'],
  ['windows-1250', 'Müller Köhler Łukasz'],
  ['windows-1250', 'Petrović Kovač'],
  ['windows-1250', 'Gdańsk'],
  ['windows-1250', 'Győr'],
  ['windows-1254', 'Yılmaz Çelik'],
  ['windows-1257', 'Bērziņš'],
  ['windows-1251', 'Иван'],
  ['windows-1253', 'Αθήνα'],
  ['macintosh', 'Köln'],
  ['macintosh', 'ratón líneas'],
  ['windows-1257', 'Krāsu'],
  ['euc-kr', '서울'],
])('%s is not guessed from %s alone, but offered', async (encoding, text) => {
  const bytes = encode(`name\n${text}`, encoding);
  await expect(decode(bytes)).rejects.toThrow(
    new RegExp(
      `Line 2 of "a.txt".* "(${text.replaceAll(' ', '|')})" in ${encoding}.*Set "encoding"`,
    ),
  );
  expect(await decode(bytes, encoding)).toBe(`name\n${text}`);
});

test('a code page is recognised however late its first accent comes', async () => {
  const start = 'plain\n'.repeat(30_000);
  const bytes = Buffer.from(`${start}caf\xe9 \x80`, 'latin1');
  expect((await decode(bytes, undefined, tableContext())) === `${start}café €`).toBe(true);
  await expect(decode(bytes, 'utf-8', tableContext())).rejects.toThrow(
    /Line 30001 of "a.txt" is not valid utf-8: "caf.*Set "encoding"/,
  );
});

test('a file that mixes UTF-8 with a code page is refused at the line', async () => {
  const bytes = Buffer.concat([Buffer.from('Zoë\n'), Buffer.from('caf\xe9s', 'latin1')]);
  await expect(decode(bytes, undefined, tableContext())).rejects.toThrow(
    /Line 2 .* mixes encodings/,
  );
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

test('a guess from few words is a warning that shows how else they read', async () => {
  const context = tableContext();
  await decode(encode('failą', 'windows-1257'), undefined, context);
  await decode(Buffer.from('Köln Zürich', 'latin1'), undefined, context);
  expect(context.logged).toEqual([
    expect.stringMatching(/^Warning: .*"failà" in windows-1252, .*"failą" in windows-1257/),
    expect.stringMatching(/^The file is not UTF-8/),
  ]);
});
