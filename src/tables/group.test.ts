import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AGGREGATE_OPS } from './choices.ts';
import { DecimalSum } from './decimal-sum.ts';
import { groupTable } from './group.ts';
import { listRows } from './table.ts';
import { column, tableContext } from './testing/tables.ts';

async function group(table, by, aggregates) {
  const context = tableContext();
  return listRows(await groupTable(table, by, aggregates, context), context);
}

const total = async (op, cells) =>
  (await group(column(cells), [], [{ op, field: 'v', as: 'it' }]))[0].it;

test('groups come in the order first seen, with names for their aggregates', async () => {
  const sales = [
    { region: 'west', amount: 1 },
    { region: null, amount: 2 },
    { region: 'east', amount: 3 },
    { region: 'west', amount: null },
  ];
  expect(await group(sales, ['region'], [{ op: 'count' }, { op: 'sum', field: 'amount' }])).toEqual(
    [
      { region: 'west', count: 2, sum_amount: 1 },
      { region: null, count: 1, sum_amount: 2 },
      { region: 'east', count: 1, sum_amount: 3 },
    ],
  );
});

test('keys that only look alike stay apart', async () => {
  expect(await group(column([1, '1', null, 'null', [1], '[1]', [1]]), ['v'], [])).toHaveLength(6);
  const pairs = [
    { a: 'x,y', b: 'z' },
    { a: 'x', b: 'y,z' },
  ];
  expect(await group(pairs, ['a', 'b'], [])).toEqual(pairs);
});

test('aggregates pass over empty cells', async () => {
  const cells = [null, 9, '', 100, 9, 2, null];
  const results = await Promise.all(AGGREGATE_OPS.map(async (op) => [op, await total(op, cells)]));
  expect(Object.fromEntries(results)).toEqual({
    count: 4,
    sum: 120,
    avg: 30,
    min: 2,
    max: 100,
    countDistinct: 3,
    first: 9,
    last: 2,
  });
});

test('no rows still have a total', async () => {
  const results = await Promise.all(['count', 'sum', 'avg', 'min'].map((op) => total(op, [])));
  expect(results).toEqual([0, 0, null, null]);
});

test('amounts add up as decimals', async () => {
  expect(await total('sum', [0.1, 0.2])).toBe(0.3);
  expect(await total('sum', Array(1000).fill(19.99))).toBe(19990);
  expect(await total('sum', Array(1000).fill(999_999_999.99))).toBe(999_999_999_990);
  expect(await total('sum', [1e21, 1e-7, -1e21, '0.0000002'])).toBe(3e-7);
  expect(await total('avg', [0.1, 0.2])).toBe(0.15);
});

test('any sum of cents is exact', () => {
  const cents = fc.array(fc.integer({ min: -1e13, max: 1e13 }), { maxLength: 50 });
  fc.assert(
    fc.property(cents, (amounts) => {
      const sum = new DecimalSum();
      for (const amount of amounts) sum.add(amount / 100);
      return sum.dividedBy(1) === amounts.reduce((a, b) => a + b, 0) / 100;
    }),
    { seed: 1 },
  );
});

test('numeric text has its numeric order, and ISO dates theirs', async () => {
  expect(await total('max', ['9', '100'])).toBe('100');
  expect(await total('min', ['2026-01-02', '2025-12-31'])).toBe('2025-12-31');
});

test.each(['sum', 'avg', 'max'])('%s of text names the column, row and value', async (op) => {
  await expect(total(op, ['1', '2', 'n/a'])).rejects.toThrow('Row 3 of column "v" holds "n/a"');
});

test('a sum beyond the range of numbers is an error', async () => {
  await expect(total('sum', [1e308, 1e308])).rejects.toThrow('too large');
});

test('two result columns cannot share a name', async () => {
  await expect(group(column([1]), ['v'], [{ op: 'count', as: 'v' }])).rejects.toThrow(
    'two columns named "v"',
  );
});
