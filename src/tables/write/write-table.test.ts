import fc from 'fast-check';
import { expect, test } from 'vitest';
import { column, numbered, read, tableContext } from '../testing/tables.ts';
import { writeTable } from './write-table.ts';

async function write(table, format = 'csv', options = {}) {
  const context = tableContext();
  const file = await writeTable(table, { format, name: 'out', ...options }, context);
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(await context.blobs.bytes(file.blob));
}

test('false is written and a missing value is not', async () => {
  expect(await write([{ a: 1, b: false }, { a: 2 }])).toBe('a,b\n1,false\n2,');
});

test.each([
  ['=1+1', "'=1+1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['+4930123', "'+4930123"],
  ['-2+3', "'-2+3"],
  [' =1', "' =1"],
  ['x;=1', '"x;=1"'],
  [-5, '-5'],
  ['-5.50', '-5.50'],
  ['-', '-'],
  ['say "hi"', '"say ""hi"""'],
  [{ a: 1 }, '"{""a"":1}"'],
  [null, '""'],
])('the cell %j is written as %s', async (cell, written) => {
  expect(await write(column([cell]))).toBe(`v\n${written}`);
});

test('CSV can be spelt as a European Excel expects it', async () => {
  const table = [{ a: -1.5, b: '1.5', c: 'x:y' }];
  const file = await write(table, 'csv', { decimalMark: 'comma', byteOrderMark: true });
  expect(file).toBe('\ufeffa;b;c\n-1,5;1.5;x:y');
  expect(await write(table, 'csv', { decimalMark: 'comma', separator: ',' })).toContain('"-1,5"');
  expect(await write(table, 'csv', { separator: ':' })).toBe('a:b:c\n-1.5:1.5:"x:y"');
});

test('text that looks like a formula reads back from CSV as it was', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'\'=+-@ \t"a') }).map((start) => `${start}z`);
  await fc.assert(
    fc.asyncProperty(fc.array(text, { minLength: 1 }), async (cells) => {
      const table = cells.map((cell, id) => ({ id, '=v': cell }));
      expect((await read(await write(table))).rows).toEqual(table);
    }),
    { seed: 2 },
  );
});

test('a column name is no formula either', async () => {
  expect(await write([{ '=A1': 1 }])).toBe("'=A1\n1");
});

test('JSON is well formed with no rows and with many batches', async () => {
  expect(JSON.parse(await write([], 'json'))).toEqual([]);
  expect(JSON.parse(await write(numbered(5000), 'json'))).toEqual(numbered(5000));
});

const awkward = fc.string({ unit: fc.constantFrom(...'a1 ,;|\t"\r\n\\[]{}é€😀') });
const objects = fc.array(
  fc.record(
    {
      name: awkward.map((text) => `x${text}`),
      amount: fc.option(fc.integer().map((thousandths) => thousandths / 1000)),
      paid: fc.option(fc.boolean()),
      note: fc.option(awkward.map((text) => `x${text}`)),
    },
    { noNullPrototype: true },
  ),
  { minLength: 1 },
);

test.each(['csv', 'json', 'jsonl'])(
  'what is written as %s reads back the same, wherever its bytes are cut',
  async (format) => {
    await fc.assert(
      fc.asyncProperty(objects, fc.integer({ min: 1, max: 40 }), async (table, pieceSize) => {
        const text = await write(table, format);
        const { rows } = await read(text, { name: `out.${format}` }, tableContext(pieceSize));
        expect(rows).toEqual(table);
      }),
      { seed: 1, numRuns: 200 },
    );
  },
);
