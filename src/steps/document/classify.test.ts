import { expect, it } from 'vitest';
import { docxOf, p, PAGE, zipOf } from '../../documents/testing/docx.ts';
import { chapters, pdfOf, scan } from '../../documents/testing/pdf.ts';
import { documentWorld, resultOf, store } from './testing/documents.ts';

async function classify(content, name = 'file', more = {}) {
  const world = documentWorld();
  return resultOf(world, 'classify', { file: await store(world, await content, name), ...more });
}
const bytes = (text) => Buffer.from(text, 'latin1');

it.each([
  ['pdf', 'a.txt', () => pdfOf(chapters(1)), 'convert'],
  ['docx', 'a.pdf', () => docxOf([p('a')]), 'convert'],
  ['html', 'a.pdf', () => '<!-- error -->\n<!DOCTYPE html><p>Not found', 'convert'],
  ['markdown', 'README', () => '# Title\n\nText', 'convert'],
  ['text', 'a.txt', () => '# Title\n\nA file starts with %PDF-1.4 or <p>.', 'convert'],
  ['image', 'a.docx', () => bytes('\x89PNG\r\n\x1a\n'), 'ocr'],
  ['other', 'a.docx', () => zipOf({ 'xl/workbook.xml': '' }), 'unsupported'],
  ['other', 'a.doc', () => bytes('\xd0\xcf\x11\xe0'), 'unsupported'],
  ['other', 'a.txt', () => bytes('\x7fELF\x01\0\0\0\0\0\0\0\0\0\0\0'), 'unsupported'],
  ['pdf', 'a.pdf', () => '%PDF-1.7 and no more', 'unsupported'],
])('finds %s in a file called %s', async (kind, name, make, recommendation) => {
  expect(await classify(make(), name)).toMatchObject({ kind, recommendation });
});

it('tells which pages have text', async () => {
  const [one, two] = chapters(2);
  expect(await classify(pdfOf([one, [scan], [], two], { title: 'Report' }))).toEqual({
    kind: 'pdf',
    recommendation: 'ocr',
    reason: 'It has no text on page 2.',
    title: 'Report',
    pageCount: 4,
    scanned: false,
    partlyScanned: true,
    encrypted: false,
    textPages: [1, 4],
    unreadPages: [2],
    file: expect.objectContaining({ name: 'file' }),
  });
  expect(await classify(docxOf([p('a'), p(PAGE), p('b')]))).toMatchObject({
    pageCount: 2,
    textPages: [1, 2],
  });
});

it('sends a scan to OCR, but not a book for its cover', async () => {
  expect(await classify(pdfOf([[scan]]))).toMatchObject({
    scanned: true,
    partlyScanned: false,
    recommendation: 'ocr',
  });
  expect(await classify(pdfOf([[scan], ...chapters(11)]))).toMatchObject({
    partlyScanned: true,
    recommendation: 'convert',
  });
});

it('asks for a password only if the file needs one', async () => {
  const locked = pdfOf(chapters(1), { password: 'sesame' });
  const open = { encrypted: true, recommendation: 'convert' };
  expect(await classify(locked)).toMatchObject({ encrypted: true, recommendation: 'password' });
  expect(await classify(locked, 'a', { password: 'sesame' })).toMatchObject(open);
  expect(await classify(pdfOf(chapters(1), { password: '' }))).toMatchObject(open);
});
