import * as XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { column, numbered, read, store, tableContext } from '../testing/tables.ts';
import { writeTable } from '../write/write-table.ts';

async function write(table, options = {}, context = tableContext()) {
  const file = await writeTable(table, { format: 'xlsx', name: 'out.xlsx', ...options }, context);
  return context.blobs.bytes(file.blob);
}

test.each([
  [2.5, { t: 'n', v: 2.5 }],
  [123456789012, { t: 'n', w: '123456789012' }],
  [1234567890123456, { t: 's', v: '1234567890123456' }],
  [false, { t: 'b', v: false }],
  ['2026-07-02', { t: 'n', v: 46205, w: '2026-07-02' }],
  ['2026-07-02 12:00:00', { t: 'n', v: 46205.5, w: '2026-07-02 12:00:00' }],
  ['2026-02-31', { t: 's', v: '2026-02-31' }],
  ['1899-01-01', { t: 's', v: '1899-01-01' }],
  ['2026-07-02T12:00:00Z', { t: 's', v: '2026-07-02T12:00:00Z' }],
  ['007', { t: 's', v: '007' }],
  ['=1+1', { t: 's', v: '=1+1' }],
  [' <b>\u0001 ', { t: 's', v: ' <b>\u0001 ' }],
  [{ a: [1] }, { t: 's', v: '{"a":[1]}' }],
])('another program reads %j as %j, and never as a formula', async (value, cell) => {
  const { A1, A2 } = XLSX.read(await write([{ '=v': value }])).Sheets.Sheet1;
  expect([A1, A2]).toMatchObject([{ t: 's', v: '=v' }, cell]);
  expect([A1.f, A2.f]).toEqual([undefined, undefined]);
});

test('what is written as a workbook reads back the same', async () => {
  const units = [
    ...'a1 ,.-=\'"<&\t\r\n\0é😀\ufeff\ufffe\ud800',
    '_x000D_',
    '_x0041',
    'true',
    '31.01.2026',
  ];
  const instant = fc.date({
    min: new Date('1800-01-01'),
    max: new Date('9999-12-31'),
    noInvalidDate: true,
  });
  const cell = fc.oneof(
    fc.constant(null),
    fc.boolean(),
    fc.double({ noNaN: true, min: -1e14, max: 1e14 }).map((number) => number + 0),
    fc.string({ unit: fc.constantFrom(...units) }),
    fc
      .tuple(instant, fc.constantFrom(10, 19, 24), fc.constantFrom('T', ' '))
      .map(([date, length, between]) => date.toISOString().slice(0, length).replace('T', between)),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(cell, cell), { minLength: 1, size: 'medium' }),
      async (pairs) => {
        const table = pairs.map(([a, b], id) => ({ id, a, 'b & <c>': b }));
        expect((await read(await write(table))).rows).toEqual(table);
      },
    ),
    { seed: 1, numRuns: 30 },
  );
});

test('equal tables give equal bytes, however they are batched', async () => {
  const context = tableContext();
  const table = numbered(2600);
  const stored = await write(await store(table, context), {}, context);
  expect(Buffer.from(stored).equals(await write(table))).toBe(true);
});

test('several tables make several sheets, also without rows', async () => {
  const moreSheets = [
    { name: 'R&D "b"', table: column([2]) },
    { name: 'None', table: [] },
  ];
  const bytes = await write(column([1]), { sheet: 'First', moreSheets });
  expect(XLSX.read(bytes).SheetNames).toEqual(['First', 'R&D "b"', 'None']);
  expect((await read(bytes, { sheet: 2 })).rows).toEqual(column([2]));
});

test.each([
  [{ columns: ['a'], rowCount: 1_048_576 }, {}, 'a sheet holds at most 1,048,575 rows'],
  [{ columns: Array(16_385).fill('a'), rowCount: 0 }, {}, 'at most 16,384 columns'],
  [column(['', 'x'.repeat(32_768)]), {}, 'Row 2 of column "v" has 32,768 characters'],
  [[], { sheet: 'a/b' }, 'does not take "a/b" as the name of a sheet'],
  [[], { moreSheets: [{ name: 'sheet1', table: [] }] }, 'Two sheets are named "sheet1"'],
  [[], { format: 'csv', moreSheets: [{ name: 'b', table: [] }] }, 'Only a workbook has sheets'],
])('what a workbook cannot hold is refused, case %#', async (table, options, message) => {
  await expect(write(table, options)).rejects.toThrow(message);
});
