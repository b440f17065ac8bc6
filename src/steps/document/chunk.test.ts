import { expect, it } from 'vitest';
import { pdfOf, text } from '../../documents/testing/pdf.ts';
import { listRows } from '../../tables/table.ts';
import { tableContext } from '../../tables/testing/tables.ts';
import { documentWorld, resultOf, store } from './testing/documents.ts';

const world = documentWorld();
const chunk = async (input) =>
  listRows(await resultOf(world, 'chunk', input), { ...tableContext(), blobs: world.blobs });

it('gives each chunk its headings and pages, from a document or straight from its file', async () => {
  const pdf = pdfOf([
    [
      text('Rules', 72, 150, { size: 20 }),
      text('Leave', 72, 190, { size: 14 }),
      text('Ask for it early.', 72, 220),
    ],
    [text('Take all of it.', 72, 150)],
    [],
    [text('Travel', 72, 150, { size: 14 }), text('Go by train.', 72, 180)],
  ]);
  const file = await store(world, pdf);
  const rows = await chunk({ document: await resultOf(world, 'convert', { file }) });
  expect(rows).toEqual([
    {
      index: 0,
      text: '# Rules\n\n## Leave\n\nAsk for it early.\n\nTake all of it.',
      headings: 'Rules > Leave',
      firstPage: 1,
      lastPage: 2,
      size: 53,
    },
    {
      index: 1,
      text: '## Travel\n\nGo by train.',
      headings: 'Rules > Travel',
      firstPage: 4,
      lastPage: 4,
      size: 23,
    },
  ]);
  expect(await chunk({ document: file })).toEqual(rows);
});

it('takes Markdown text, which has no pages', async () => {
  expect(await chunk({ document: '# A\r\nb' })).toEqual([
    { index: 0, text: '# A\nb', headings: 'A', firstPage: null, lastPage: null, size: 5 },
  ]);
  expect(await chunk({ document: ' \n' })).toEqual([]);
});

it('refuses an overlap of more than half the size', async () => {
  await expect(chunk({ document: 'a', size: 100, overlap: 51 })).rejects.toThrow('at most half');
});

it('refuses a document from a newer version', async () => {
  const converted = await resultOf(world, 'convert', { file: { name: 'a.txt', text: 'a' } });
  const pageIndex = { blob: (await world.blobs.putJson({ version: 2 })).id };
  await expect(chunk({ document: { ...converted, pageIndex } })).rejects.toThrow('newer Millrace');
});
