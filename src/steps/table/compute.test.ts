import fc from 'fast-check';
import { expect, test } from 'vitest';
import { column, numbered } from '../../tables/testing/tables.ts';
import { computeStep } from './compute.ts';
import { rowsFrom, workbench } from './testing/workbench.ts';

const compute = (table, ...columns) => rowsFrom('compute', { table, columns });
const of = async (op, v, more = {}) =>
  (await compute([{ v, w: 4 }], { op, field: 'v', as: 'it', ...more }))[0].it;
const w = { field: 'w' };

test.each([
  ['add', 0.1, { value: 0.2 }, 0.3],
  ['subtract', '4,1', { value: w }, 0.1],
  ['multiply', 1.1, { value: 3 }, 3.3],
  ['multiply', 19.99, { value: 0.19, decimals: 2 }, 3.8],
  ['multiply', null, { value: 2 }, null],
  ['divide', 0.3, { value: 0.1 }, 3],
  ['divide', 1, { value: 3 }, 1 / 3],
  ['round', 1.005, { decimals: 2 }, 1.01],
  ['round', -2.5, {}, -3],
  ['round', -0.2, {}, 0],
  ['round', 1250, { decimals: -2 }, 1300],
  ['abs', -2, {}, 2],
  ['number', '$1,234.50', {}, 1234.5],
  ['number', '1.234,50 €', {}, 1234.5],
  ['number', '(12.00)', {}, -12],
  ['number', 'EUR 12-', {}, -12],
  ['number', '7.1 %', {}, 0.071],
  ['number', '007', {}, 7],
  ['number', '1,234', { decimalMark: 'comma' }, 1.234],
  ['concat', 'a', { parts: [{ field: 'v' }, '', 'w', w], separator: '-' }, 'a-w-4'],
  ['trim', ' a \u00a0b ', {}, 'a b'],
  ['upper', 'é', {}, 'É'],
  ['lower', 5, {}, 5],
  ['capitalize', "ann-MARIE o'neil's 3rd", {}, "Ann-Marie O'Neil's 3rd"],
  ['replace', 'a.b.c', { find: '.', replacement: '$&' }, 'a$&b$&c'],
  ['split', 'Lee, Ann', { separator: ',', part: 2 }, 'Ann'],
  ['split', ' Ann  B Lee', { part: -1 }, 'Lee'],
  ['split', 'Ann', { part: 2 }, null],
  ['pad', 42, { length: 5 }, '00042'],
  ['text', 42, {}, '42'],
  ['default', '', { value: w }, 4],
  ['default', 0, { value: 1 }, 0],
  ['if', 5, { operator: 'gt', value: w, then: 'high', else: 'low' }, 'high'],
  ['if', null, { operator: 'exists', then: 1 }, null],
  ['if', 'x1', { operator: 'matches', value: '\\d', then: w }, 4],
  ['value', 1, { value: w }, 4],
  ['daysBetween', '2024-02-28 23:00:00', { value: '2024-03-01' }, 2],
  ['addDays', '2026-01-31 08:00:00', { value: 30 }, '2026-03-02 08:00:00'],
  ['date', '2026-01-31T08:00', {}, '2026-01-31'],
  ['month', '2026-01-31', {}, '2026-01'],
  ['year', '2026-01-31', {}, 2026],
  ['rowNumber', 0, {}, 1],
  ['expression', 2, { expression: 'row.v * row["w"] + rowNumber; ' }, 9],
  ['expression', 2, { expression: 'typeof fetch // none' }, 'undefined'],
  ['expression', 2, { expression: '({ ...row, none: undefined })' }, { v: 2, w: 4 }],
])('%s of %j with %j is %j', async (op, cell, more, expected) => {
  expect(await of(op, cell, more)).toEqual(expected);
});

test.each([
  ['add', '$5', { value: 1 }, 'Row 1 of column "v" holds "$5", which is not a number'],
  ['add', 1, { value: 'w' }, 'is "w", which is fixed text. To use the column'],
  ['add', Number.MAX_SAFE_INTEGER, { value: 2 }, 'more digits than a number holds'],
  ['divide', 0, { value: { field: 'v' } }, 'holds 0, which cannot be divided by'],
  ['number', '1,234', {}, 'may be 1234 or 1.234. Choose a decimal mark'],
  ['number', 'INV 100', {}, 'cannot be read as a number'],
  ['number', '12345678901234567', {}, 'cannot be read as a number'],
  ['month', '2026-02-30', {}, 'is not a date'],
  ['addDays', '2026-01-01', { value: 0.5 }, 'not a whole number of days'],
  ['if', '$5', { operator: 'gt', value: 1 }, 'cannot be compared with 1'],
  ['expression', 1, { expression: 'row.V' }, 'no column "V". Did you mean "v"?'],
  ['expression', 1, { expression: 'row.v +' }, 'is not one JavaScript expression'],
  ['expression', 'x', { expression: 'row.v * 2' }, 'failed in row 1. Its result is NaN.'],
])('%s of %j with %j is an error', async (op, cell, more, message) => {
  await expect(of(op, cell, more)).rejects.toThrow(message);
});

test('a column may use those before it, and without a name replaces its own', async () => {
  const rows = await compute(
    JSON.parse('[{"price":"$2.50","__proto__":3}]'),
    { op: 'number', field: 'price' },
    { op: 'expression', as: 'net', expression: 'row.price * row.__proto__' },
    { op: 'multiply', as: 'gross', field: 'net', value: 1.19 },
  );
  expect(JSON.stringify(rows)).toBe('[{"price":2.5,"__proto__":3,"net":7.5,"gross":8.925}]');
});

test('an expression that fails in a later batch names the row', async () => {
  const expression = 'row.id === 2004 ? row.id.trim() : 1';
  await expect(compute(numbered(2010), { op: 'expression', as: 'x', expression })).rejects.toThrow(
    'The expression for "x" failed in row 2005. TypeError',
  );
});

test('bad cells can be left empty, and the log counts them', async () => {
  const { rows, context } = workbench();
  const columns = [
    { op: 'expression', as: 'x', expression: 'row.v * 2' },
    { op: 'number', field: 'v' },
  ];
  expect(await rows('compute', { table: column(['?', '1', '-']), columns, lenient: true })).toEqual(
    [
      { v: null, x: null },
      { v: 1, x: 2 },
      { v: null, x: null },
    ],
  );
  expect(context.logged[1]).toMatch(
    /^Warning: Left 2 cells of "v" empty\. Row 1 of column "v" holds "\?"/,
  );
});

test("a time with an offset is on the day that it has in the flow's zone", async () => {
  const columns = [
    { op: 'date', as: 'day', field: 'v' },
    { op: 'addDays', field: 'v', value: 2 },
  ];
  const table = column(['2026-03-27T23:30:00Z']);
  expect(
    await workbench({ timeZone: 'Europe/Warsaw' }).rows('compute', { table, columns }),
  ).toEqual([{ day: '2026-03-28', v: '2026-03-29T22:30:00.000Z' }]);
});

test('any price times any quantity is exact to the cent', async () => {
  const pairs = fc.sample(fc.tuple(fc.integer(), fc.nat(9999)), { seed: 1, numRuns: 500 });
  const table = pairs.map(([cents, w]) => ({ v: cents / 100, w }));
  const rows = await compute(table, { op: 'multiply', field: 'v', value: w });
  expect(rows.map(({ v }) => v)).toEqual(pairs.map(([cents, count]) => (cents * count) / 100 + 0));
});

test('the check asks for just what an operation needs', () => {
  const missing = (formula) =>
    computeStep.input
      .safeParse({ table: [], columns: [formula] })
      .error?.issues.map(({ path }) => path[2]);
  expect(missing({ op: 'add' })).toEqual(['field', 'value']);
  expect(missing({ op: 'expression', field: 'left over' })).toEqual(['expression', 'as']);
  expect(missing({ op: 'if', field: 'a', operator: 'exists' })).toBeUndefined();
});
