import { expect, test } from 'vitest';
import { read, store, tableContext } from '../testing/tables.ts';

async function typed(cells: string[], options = {}) {
  const lines = cells.map((cell, index) => `${index + 1};${cell}`);
  return (await read(['id;v', ...lines].join('\n'), options)).rows.map(({ v }) => v);
}

test.each([
  ['1|-2.50| 3 ||1.5e3|−4', [1, -2.5, 3, null, 1500, -4]],
  ['true|FALSE|', [true, false, null]],
  ['1.234|12,5|1 000,25', [1234, 12.5, 1000.25]],
  ["1,234|1,234.5|12,34,567|1'000", [1234, 1234.5, 1234567, 1000]],
])('the cells %s become %j', async (cells, values) => {
  expect(await typed(cells.split('|'))).toEqual(values);
});

test.each([
  '007|12',
  '1|4111111111111111',
  '1|0.12345678901234567891',
  '1|+4930123',
  '1|12E3',
  '1|10.20.30.100',
  '1.50|n/a',
  '1.5|1,5',
  'true|1',
  '2023-06-15 20:20:00|2023-06-15T20:20:00+02:00',
  '$5|(3)|12%',
])('the cells %s stay as written', async (cells) => {
  expect(await typed(cells.split('|'))).toEqual(cells.split('|'));
});

test('a number that reads two ways names its line and the overrides', async () => {
  await expect(typed(['5', '1.234'])).rejects.toThrow(
    'Line 3 of "data.csv" has "1.234" in column "v", which could be 1.234 or 1234. Set "decimalMark"',
  );
  expect(await typed(['1.234'], { decimalMark: 'point' })).toEqual([1.234]);
  expect(await typed(['1.234'], { decimalMark: 'comma' })).toEqual([1234]);
  expect(await typed(['1.230'], { textColumns: ['v'] })).toEqual(['1.230']);
});

test('another column can settle the decimal mark', async () => {
  expect((await read('a;b\n1.234;0,5')).rows).toEqual([{ a: 1234, b: 0.5 }]);
  expect((await read('a,b\n"1,234",0.5')).rows).toEqual([{ a: 1234, b: 0.5 }]);
});

test('a misspelt text column is an error', async () => {
  await expect(read('zip\n1', { textColumns: ['zap'] })).rejects.toThrow('Did you mean "zip"?');
});

test.each([
  ['1.50', 'n/a', '1.50', 'n/a'],
  ['1.234', '0,5', 1234, 0.5],
  ['7', '0,5', 7, 0.5],
  ['', 'true', null, true],
])('after many cells of %j, a last %j types the whole column', async (early, last, first, end) => {
  const values = await typed([...Array(30_000).fill(early), last]);
  expect([values[0], values.at(-1), values.length]).toEqual([first, end, 30_001]);
});

test('a table that had to be read twice has the handle of its rows', async () => {
  const { table, rows } = await read(`v\n${'12345\n'.repeat(50_000)}x`);
  expect(table).toEqual(await store(rows, tableContext()));
});

const as = (type, more = {}) => ({ types: [{ field: 'v', type }], ...more });

test.each([
  [
    'number',
    '$1,200.50|(30)|4-|-$2|USD 7|n/a|007|0.07%',
    [1200.5, -30, -4, -2, 7, null, 7, 0.0007],
  ],
  ['number', '1.200,50 €|12,5 %|-', [1200.5, 0.125, null]],
  ['boolean', 'yes|N|1|falsch|', [true, false, true, false, null]],
  ['date', '46205|20260131|31.01.26|NULL', ['2026-07-02', '2026-01-31', '2026-01-31', null]],
  ['text', '1.10|true|31.01.2026', ['1.10', 'true', '31.01.2026']],
])('as %s, the cells %s become %j', async (type, cells, values) => {
  expect(await typed(cells.split('|'), as(type))).toEqual(values);
});

test.each([
  ['number', '1|(2', 'Line 3 of "data.csv" has "(2" in column "v", which is not a number'],
  ['number', '1|9007199254740993', 'is not a number'],
  ['number', '$1,234', 'could be 1234 or 1.234'],
  ['number', '1.5|2,5', 'the other decimal mark'],
  ['date', '31/02/2026', 'is not a date'],
  ['date', '01/02/2026', 'could be 2026-02-01 or 2026-01-02. Set "dateOrder" to dmy or mdy'],
  ['date', '31/01/2026|01/31/2026', 'the other way round'],
])('as %s, the cells %s are refused', async (type, cells, message) => {
  await expect(typed(cells.split('|'), as(type))).rejects.toThrow(message);
});

test('a stand-in for a missing number is named, also where it comes first', async () => {
  expect((await read('v\nn/a\n5')).log).toContain('Warning: Column "v" is text because of "n/a"');
});

test('amounts stay text, with a warning that names the override', async () => {
  expect((await read('v\n5\n(3.50)')).log).toContain(
    'Warning: Column "v" is text because of "(3.50)" on line 3. To read it as numbers, list it as number in "types".',
  );
});
