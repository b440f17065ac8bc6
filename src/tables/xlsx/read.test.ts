import * as XLSX from '@e965/xlsx';
import { expect, test } from 'vitest';
import { read, tableContext } from '../testing/tables.ts';
import { sheetJs, zipOf } from '../testing/workbooks.ts';

const HEAD = ['id', 'name', 'amount'];
const ROWS = [
  [1, 'Ann', 2.5],
  [2, 'Bob', -3],
];
const TABLE = [HEAD, ...ROWS];
const merging = (ranges) => (book) =>
  (book.Sheets.S['!merges'] = ranges.split(' ').map(XLSX.utils.decode_range));

test.each([
  ['nothing special', { S: TABLE }],
  ['a title', { S: [['Staff'], ...TABLE] }, merging('A1:C1')],
  ['details above', { S: [['Made by', 'Ann'], ['Rows', 2], [], ...TABLE] }],
  ['margins', { S: [[], [], ...TABLE.map((row) => [null, row[0], null, ...row.slice(1)])] }],
  ['blank rows and a repeated header', { S: [HEAD, ROWS[0], [], [' '], HEAD, ROWS[1]] }],
  ['a footnote', { S: [...TABLE, [], ['Source: ledger']] }],
  [
    'group names',
    { S: [['id', 'Details'], [null, 'name', 'amount'], ...ROWS] },
    merging('A1:A2 B1:C1'),
  ],
  ['an empty sheet first', { Empty: [], S: TABLE }],
  ['a cover first', { Front: [['Annual report'], [], ['By finance']], S: TABLE }],
  [
    'a sheet of facts first',
    {
      'Read me': [
        ['By', 'Ann'],
        ['On', 'Monday'],
      ],
      S: TABLE,
    },
  ],
  [
    'a hidden sheet first',
    { Old: [HEAD, ROWS[0]], S: TABLE },
    (book) => XLSX.utils.book_set_sheet_visibility(book, 0, 1),
  ],
])('a workbook with %s gives the table of the clean CSV file', async (_, sheets, change?) => {
  const clean = await read(TABLE.join('\n'));
  const { table, rows } = await read(sheetJs(sheets, change));
  expect(rows).toEqual(clean.rows);
  expect(table).toEqual(clean.table);
});

test('names that repeat under merged groups get their group in front', async () => {
  const S = [
    ['Sales'],
    ['Region', 2025, null, 2026],
    [null, 'Q1', 'Q2', 'Q1', 'Q2'],
    ['West', 1, 2, 3, 4],
  ];
  const { rows } = await read(sheetJs({ S }, merging('A1:E1 A2:A3 B2:C2 D2:E2')));
  expect(rows).toEqual([
    { Region: 'West', '2025 Q1': 1, '2025 Q2': 2, '2026 Q1': 3, '2026 Q2': 4 },
  ]);
});

test('a value that is merged down belongs to each of its rows', async () => {
  const S = [
    ['region', 'n'],
    ['West', 1],
    [null, 2],
    [null, 3],
  ];
  const { rows } = await read(sheetJs({ S }, merging('A2:A3')));
  expect(rows.map(({ region }) => region)).toEqual(['West', 'West', null]);
});

test('repeated and missing names, and a late cell beyond them, all get columns', async () => {
  const S = [['a', 'a', null, 'b'], ...Array(1500).fill([1, 2, 3, 4]), [1, 2, 3, 4, 'note']];
  const { table, rows } = await read(sheetJs({ S }));
  expect(table.columns).toEqual(['a', 'a_2', 'column_3', 'b', 'column_5']);
  expect([rows[0].column_5, rows.at(-1).column_5]).toEqual([null, 'note']);
});

test('the header row can be chosen, or said to be missing', async () => {
  const book = sheetJs({ S: TABLE });
  expect((await read(book, { headerLine: 2 })).table.columns).toEqual(['1', 'Ann', '2.5']);
  expect((await read(book, { headerLine: 0 })).rows[0].column_1).toBe('id');
  await expect(read(book, { headerLine: 9 })).rejects.toThrow('Lower "headerLine"');
});

const YEARS = sheetJs({
  'Year 2025': [
    ['id', 'sheet'],
    [1, 'x'],
  ],
  'Year 2026': [['Title'], [], ['more', 'id'], ['y', 2]],
  Notes: [['Ask Ann']],
});

test('the first sheet is read, and the others are named', async () => {
  const { log } = await read(YEARS);
  expect(log).toContain('Reading XLSX, sheet "Year 2025".');
  expect(log).toContain('Warning: Other sheets are not read: "Year 2026", "Notes". Set "sheet"');
});

test('a sheet is chosen by name or position', async () => {
  for (const sheet of ['Year 2026', 'year 2026', 2]) {
    expect((await read(YEARS, { sheet })).rows).toEqual([{ more: 'y', id: 2 }]);
  }
  await expect(read(YEARS, { sheet: 4 })).rejects.toThrow(
    'has no sheet 4. Its sheets are "Year 2025"',
  );
});

test('all sheets stack by the names of their columns', async () => {
  expect((await read(YEARS, { allSheets: true })).rows).toEqual([
    { sheet_2: 'Year 2025', id: 1, sheet: 'x', more: null },
    { sheet_2: 'Year 2026', id: 2, sheet: null, more: 'y' },
  ]);
});

test('a cell that is not of its chosen type is named by row and sheet', async () => {
  await expect(read(YEARS, { sheet: 2, types: [{ field: 'more', type: 'date' }] })).rejects.toThrow(
    'Row 4 of sheet "Year 2026" in "data.csv" has "y" in column "more", which is not a date',
  );
});

function locked() {
  const container = XLSX.CFB.utils.cfb_new();
  XLSX.CFB.utils.cfb_add(container, 'EncryptedPackage', Buffer.alloc(10));
  return XLSX.CFB.write(container, { type: 'buffer' });
}
const savedAs = (bookType) => () => sheetJs({ S: TABLE }, undefined, { bookType });

test.each([
  ['is protected by a password', locked],
  ['is an Excel 97-2003 workbook', savedAs('xls')],
  ['is a binary workbook', savedAs('xlsb')],
  ['is an OpenDocument file', savedAs('ods')],
  ['is a ZIP archive, but no XLSX workbook', () => zipOf({ 'a.csv': 'a' })],
  ['damaged or incomplete', () => YEARS.subarray(0, 2000)],
])('a file is refused as one that %s', async (message, make) => {
  await expect(read(await make())).rejects.toThrow(message);
});

test('a cancelled read of a workbook stops', async () => {
  const context = tableContext();
  context.progress = () => context.controller.abort(new Error('Cancelled.'));
  await expect(read(YEARS, {}, context)).rejects.toThrow('Cancelled.');
});
