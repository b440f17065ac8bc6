import { expect, test } from 'vitest';
import { filterTable } from './filter.ts';
import { listRows } from './table.ts';
import { column, numbered, store, tableContext } from './testing/tables.ts';

const match = async (pattern, texts) => texts.map((text) => new RegExp(pattern).test(text));

async function filter(table, where, context = tableContext()) {
  return listRows(await filterTable(table, where, match, context), context);
}

test.each([
  [[30, '30', '30.0', 31, null], 'eq', 30, [30, '30', '30.0']],
  [[30, 31], 'eq', '30', [30]],
  [['007', '7', 7], 'eq', 7, ['7', 7]],
  [['007', 7], 'eq', '007', ['007']],
  [['1.10', '1.1'], 'eq', '1.1', ['1.1']],
  [[true, false, 'TRUE', 1], 'eq', 'true', [true]],
  [[0, false, '', null], 'eq', null, ['', null]],
  [[1, 2, null], 'neq', 1, [2, null]],
  [['9', '100', 'n/a', null, '30,5'], 'gt', 30, ['100', '30,5']],
  [['9', '100', 'n/a', null], 'lt', '30', ['9']],
  [[29, 30, 31], 'gte', 30, [30, 31]],
  [[29, 30, 31], 'lte', 30, [29, 30]],
  [['9007199254740992', '9007199254740993'], 'gt', '9007199254740992', ['9007199254740993']],
  [['2025-12-31', '2026-01-02'], 'gt', '2026-01-01', ['2026-01-02']],
  [['2026-01-31', '31.01.2026', '2026-02-01'], 'eq', '31.01.2026', ['2026-01-31', '31.01.2026']],
  [['2026-01-31', '2026-02-01'], 'neq', 'Jan 31, 2026', ['2026-02-01']],
  [['2026-01-31', '2026-02-01'], 'gt', '31/01/26', ['2026-02-01']],
  [['2026-01-31', '2026-02-01'], 'lt', '1 Feb 2026', ['2026-01-31']],
  [['2026-01-31'], 'eq', '01/02/2026', []],
  [['2026-01-31 09:00:00', '2026-02-01'], 'contains', '31.01.2026', ['2026-01-31 09:00:00']],
  [['2026-01-31 14:00:00'], 'gt', '2026-01-31T09:00', ['2026-01-31 14:00:00']],
  [['2026-01-31T10:00:00+02:00'], 'gt', '2026-01-31T09:00:00Z', []],
  [['2026-01-31', '2026-02-01'], 'contains', '.01.2026', ['2026-01-31']],
  [['2026-01-31'], 'contains', '.03.', []],
  [['2026-01-31', '2026-02-01'], 'matches', '^\\d\\d\\.02', ['2026-02-01']],
  [['2026-01-31', 'paid 02/2026'], 'contains', '01/2026', []],
  [['Ann', 'Anna', 'ann', null], 'contains', 'An', ['Ann', 'Anna']],
  [[['a', 'b'], ['ab']], 'contains', 'a', [['a', 'b']]],
  [['a1', 'b', 12, null], 'matches', '\\d|null', ['a1', 12]],
  [[0, false, '', null], 'exists', undefined, [0, false]],
  [[0, false, '', null], 'notExists', undefined, ['', null]],
])('of %j, %s %j keeps %j', async (cells, operator, value, kept) => {
  expect(await filter(column(cells), [{ field: 'v', operator, value }])).toEqual(column(kept));
});

test.each([
  ['$50', 30, 'Row 2 of column "v" holds "$50", which cannot be compared with 30'],
  ['1,234', 30, 'Row 2 of column "v" holds "1,234"'],
  [5, 'thirty', 'cannot be compared with "thirty"'],
  ['01/02/2026', '2026-01-01', 'only when written year first'],
  ['31/01/2026', '01/01/2026', 'only when written year first'],
  ['2026-03-01', '01/02/2026', 'could be 2026-02-01 or 2026-01-02'],
  ['１２', 5, 'cannot be compared with 5'],
])('ordering %j against %j is an error and not a quiet miss', async (cell, value, message) => {
  const where = [{ field: 'v', operator: 'gt', value }];
  await expect(filter(column([null, cell]), where)).rejects.toThrow(message);
});

test('every condition must hold, across batches', async () => {
  const context = tableContext();
  const where = [
    { field: 'id', operator: 'gte', value: 1000 },
    { field: 'id', operator: 'matches', value: '000$' },
  ];
  const rows = await filter(await store(numbered(6000), context), where, context);
  expect(rows.map(({ id }) => id)).toEqual([1000, 2000, 3000, 4000, 5000]);
});

test('dots reach into a cell, unless a column has that very name', async () => {
  const table = [{ a: { b: 1, c: [2] }, 'a.b': 3 }];
  const count = async (field, value) =>
    (await filter(table, [{ field, operator: 'eq', value }])).length;
  expect([await count('a.b', 3), await count('a.b', 1), await count('a.c.0', 2)]).toEqual([
    1, 0, 1,
  ]);
  expect(await count('a.constructor', null)).toBe(1);
});

test('an unknown column is an error with a suggestion, but an empty list has none to miss', async () => {
  const where = [{ field: 'dys', operator: 'exists' }];
  await expect(filter([{ days: 1 }], where)).rejects.toThrow('"dys". Did you mean "days"?');
  expect(await filter([], where)).toEqual([]);
});

test('a cancelled filter stops at the next batch', async () => {
  const context = tableContext();
  let batches = 0;
  const cancel = async () => {
    batches++;
    context.controller.abort(new Error('Cancelled.'));
    return [];
  };
  const where = [{ field: 'id', operator: 'matches', value: '1' }];
  await expect(filterTable(numbered(9000), where, cancel, context)).rejects.toThrow('Cancelled.');
  expect(batches).toBe(1);
});

test.each([
  ['eq', '01/02/2026', 'could be 2026-02-01 or 2026-01-02'],
  ['contains', '01/02/2026', 'holds dates written year first'],
  ['contains', '.2.2026', 'such as 2026-02-01, and ".2.2026" is found in none'],
  ['matches', '^\\d\\d/02', '"textColumns"'],
])('%s %j on dates that were read into ISO is an error', async (operator, value, message) => {
  const dates = column(['2026-02-01', 'n/a', null]);
  await expect(filter(dates, [{ field: 'v', operator, value }])).rejects.toThrow(message);
});

test('a search among dates warns if it finds none, unless it is year first', async () => {
  const context = tableContext();
  for (const value of ['Feb', '2027-01']) {
    await filter(column(['2026-02-01']), [{ field: 'v', operator: 'contains', value }], context);
  }
  expect(context.logged).toEqual([expect.stringMatching(/^Warning: .*"Feb" is found in none/)]);
});
