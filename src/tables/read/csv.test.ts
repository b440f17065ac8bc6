import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { listRows } from '../table.ts';
import { read, tableContext } from '../testing/tables.ts';

const PEOPLE = [
  { id: 1, name: 'Ann' },
  { id: 2, name: 'Bob' },
];

test.each([
  ['a byte-order mark', '\ufeffid,name\n1,Ann\n2,Bob'],
  ['semicolons', 'id;name\n1;Ann\n2;Bob\n'],
  ['tabs', 'id\tname\n1\tAnn\n2\tBob\n'],
  ['a sep= line', 'sep=:\r\nid:name\r\n1:Ann\r\n2:Bob\r\n'],
  ['mixed line ends', 'id,name\r\n1,"Ann"\r\n2,Bob\n'],
  ['old Mac line ends', 'id,name\r1,Ann\r2,Bob\r'],
  ['a title', 'Staff list\nid,name\n1,Ann\n2,Bob'],
  ['a padded title', 'Staff list,\n,\nid,name\n1,Ann\n2,Bob'],
  ['a title with a comma', 'Staff, all sites\n\nid;name\n1;Ann\n2;Bob'],
  ['blank rows', '\nid,name\n\n1,Ann\n,\n2,Bob\n\n'],
  ['a repeated header', 'id,name\n1,Ann\nid,name\n2,Bob'],
  ['details above', 'Made by:,Ann\nRows:,2\n\nid,name\n1,Ann\n2,Bob'],
  ['a footnote', 'id,name\n1,Ann\n2,Bob\n\nSource: staff list\nPrinted on Monday'],
  ['a padded footnote', 'id,name\n1,Ann\n2,Bob\n,\nSource: staff list,\n'],
  ['a count of rows', 'id|name\n1|Ann\n2|Bob\n(2 rows)\n'],
  ['gzip', gzipSync('id,name\n1,Ann\n2,Bob')],
  ['trailing separators', 'id,name,\n1,Ann,\n2,Bob,,\n'],
  ['spaces after separators', 'id, name\n1, Ann\n2, Bob'],
])('a file with %s reads the same, whole or byte by byte', async (_, text) => {
  const whole = await read(text);
  expect(whole.rows).toEqual(PEOPLE);
  expect((await read(text, {}, tableContext(1))).table).toEqual(whole.table);
});

test('the log says what was detected', async () => {
  const { log } = await read('Sales\n\nid;amount\n1;2,5\n\nTotal;2,5');
  expect(log.split('\n')).toEqual([
    'Reading CSV in utf-8, separated by ";".',
    'The header is on line 3.',
    'Skipped 1 blank row.',
    'Warning: Line 6 looks like a total. It is read as a row like the rest. To leave it out, set "footerRows" to 1.',
    'Column "id" is text because of "Total" on line 6.',
    'Column "amount" has decimal commas.',
    'Columns: id (text), amount (number).',
  ]);
});

test.each([
  ['a,b\n1,2\n3,4,5\n6,7', 3],
  ['a,b\n"x\ny",2\n\n3', 5],
  ['a,b\n1,2,3\n4,5,6', 2],
  ['a,b\nx,y,z\np,q,r', 2],
  ['name\nSmith, John\nDoe, Jane', 2],
  ['name\nAnn\n\nSmith, John', 4],
  ['a,b\n1,2\n\nsee below\n3,4', 4],
  ['a,b\n1,2\ncut off', 3],
  ['a,b\n1,"open\n2,3', 2],
  ['a,b\n1,2\n"Big" Joe,3\n4,"x"', 3],
])('%j is refused at line %i', async (text, line) => {
  await expect(read(text)).rejects.toThrow(`Line ${line} of "data.csv" has`);
});

test('bad rows can be skipped, and are then counted and logged', async () => {
  const { table, log } = await read('a,b\n1,2\n3,4,5\n6,7', { skipBadRows: true });
  expect(table).toMatchObject({ rowCount: 2, rejected: 1 });
  expect(log).toContain('Line 3 has 3 cells where line 1 has 2');
});

test('skipped rows make a table of their own, in the order of the file', async () => {
  const context = tableContext();
  const options = { skipBadRows: true, types: [{ field: 'b', type: 'number' }] };
  const { table } = await read('a,b\n1,two\n3,"4,5",6\n7,8', options, context);
  expect(await listRows(table.rejects, context)).toEqual([
    { line: 2, reason: 'Line 2 has "two" in column "b", which is not a number.', text: '1,two' },
    { line: 3, reason: expect.stringContaining('has 3 cells'), text: '3,"4,5",6' },
  ]);
});

test('a row of units is pointed out, and can be left out', async () => {
  const text = 'id,name\n[no.],\n1,Ann\n2,Bob';
  expect((await read(text)).log).toMatch(/Warning: Line 2 has words .* "subheaderRows" to 1/);
  expect((await read(text, { subheaderRows: 1 })).rows).toEqual(PEOPLE);
});

test('a footer of any shape can be left out, or read as rows', async () => {
  const { rows } = await read('id,name\n1,Ann\n2,Bob\nTotal,2\nEnd\n\n', { footerRows: 2 });
  expect(rows).toEqual(PEOPLE);
  expect((await read('a,b\nx,1\n\nNew York,', { footerRows: 0 })).rows).toHaveLength(2);
  expect((await read('a,b\nx,1\n\nNew York,')).log).toContain('Warning: Line 4 starts a footer');
});

test('a cell that is guarded against a spreadsheet is read as the text it stands for', async () => {
  const text = `v\n'+4930\n="007"\n'tis\n=A1`;
  expect((await read(text)).rows.map(({ v }) => v)).toEqual(['+4930', '007', "'tis", '=A1']);
  expect((await read(text)).log).toContain('Warning: Column "v" has cells that are guarded');
  expect((await read(text, { textColumns: ['v'] })).rows[0].v).toBe("'+4930");
});

test('gzip that is cut short is refused', async () => {
  const packed = gzipSync('a,b\n1,2\n'.repeat(100));
  await expect(read(packed.subarray(0, -12))).rejects.toThrow('damaged or incomplete');
});

test('progress is told in bytes of the file', async () => {
  const told = [];
  const context = { ...tableContext(), progress: (progress) => told.push(progress) };
  await read(`v\n${'1234567\n'.repeat(20_000)}`, {}, context);
  expect(told).toContainEqual({ done: 131_072, total: 160_002, unit: 'bytes' });
});

test('every column gets a name of its own', async () => {
  const { table } = await read('id,,id,id_2, x \n1,2,3,4,5');
  expect(table.columns).toEqual(['id', 'column_2', 'id_3', 'id_2', 'x']);
});

test('a column may be called __proto__', async () => {
  const { rows } = await read('__proto__,constructor\n1,2');
  expect(JSON.stringify(rows)).toBe('[{"__proto__":1,"constructor":2}]');
});

test('a single column is not split at a stray character', async () => {
  expect((await read('note\na;b\nc\nd')).table).toMatchObject({ columns: ['note'], rowCount: 3 });
});

test('the header line can be chosen, or said to be missing', async () => {
  expect((await read('a,"b\nid,name\n1,Ann\n2,Bob', { headerLine: 2 })).rows).toEqual(PEOPLE);
  expect((await read('1,Ann', { headerLine: 0 })).rows).toEqual([{ column_1: 1, column_2: 'Ann' }]);
  await expect(read('a\n1', { headerLine: 9 })).rejects.toThrow('Lower "headerLine"');
});

test('a file without rows is a table without rows', async () => {
  expect((await read('a;b')).table).toMatchObject({ columns: ['a', 'b'], rowCount: 0 });
  expect((await read('')).table).toMatchObject({ columns: [], rowCount: 0 });
});

test('a cancelled read stops', async () => {
  const context = tableContext();
  context.progress = () => context.controller.abort(new Error('Cancelled.'));
  await expect(read('a\n1', {}, context)).rejects.toThrow('Cancelled.');
});

test('a last row with only its first cell is data where others are like it', async () => {
  const { rows } = await read('name,phone\nAnn Lee,5\nBo Chan,\n\nCy Young,');
  expect(rows.map(({ name }) => name)).toEqual(['Ann Lee', 'Bo Chan', 'Cy Young']);
});

test('spaces around cells are pointed out, and trimmed on request', async () => {
  const text = 'n,city\n1, Köln \n2,Köln';
  expect((await read(text)).log).toContain('spaces around cells such as " Köln " on line 2');
  expect((await read(text, { trim: true })).rows.map(({ city }) => city)).toEqual(['Köln', 'Köln']);
  expect((await read('[{"a":" x "}]', { trim: true })).rows).toEqual([{ a: 'x' }]);
});

test('columns can be renamed, and an override may use either name', async () => {
  const rename = [
    { field: 'Beleg', as: 'invoice' },
    { field: 'PLZ', as: 'zip' },
  ];
  const options = { rename, textColumns: ['invoice', 'PLZ'] };
  expect((await read('Beleg,PLZ\n1,2', options)).rows).toEqual([{ invoice: '1', zip: '2' }]);
  expect((await read('invoice,zip\n1,2', { rename })).rows).toEqual([{ invoice: 1, zip: 2 }]);
  await expect(read('Beleg,x\n1,2', { rename })).rejects.toThrow('no column "PLZ"');
  await expect(read('Beleg,PLZ,zip\n1,2,3', { rename })).rejects.toThrow('two columns named "zip"');
});

test('columns that swap names keep the types that their new names are given', async () => {
  const rename = [
    { field: 'a', as: 'b' },
    { field: 'b', as: 'a' },
  ];
  expect((await read('a,b\n1,2', { rename, textColumns: ['a'] })).rows).toEqual([{ b: 1, a: '2' }]);
});

test('a header whose first column has no name is not taken for a block of details', async () => {
  const { table } = await read(',city,size\n\nAnn,Oslo,large\nBob,Bern,42');
  expect(table).toMatchObject({ columns: ['column_1', 'city', 'size'], rowCount: 2 });
});
