import { expect, test } from 'vitest';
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
    'Line 6 looks like a total. It is read as a row like the rest.',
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
  context.log = () => context.controller.abort(new Error('Cancelled.'));
  await expect(read('a\n1', {}, context)).rejects.toThrow('Cancelled.');
});
