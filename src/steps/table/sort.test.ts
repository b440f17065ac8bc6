import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareSortKeys, sortKeyOf } from '../../tables/sort-order.ts';
import { keyCell, tableOf, underAnyMemory } from '../../tables/testing/properties.ts';
import { column } from '../../tables/testing/tables.ts';
import { rowsFrom, workbench } from './testing/workbench.ts';

const sorted = async (cells, order?) =>
  (await rowsFrom('sort', { table: column(cells), by: [{ field: 'v', order }] })).map(({ v }) => v);

test.each([
  ['numbers by size', [-3, '2', '007', 10, '9007199254740992', '9007199254740993']],
  ['text whatever its case and accents', ['apple', 'Äpple', 'Banana', 'cherry', 'Łódź', 'Zoo']],
  ['numbers inside text by size', ['INV-9', 'INV-10', 'INV-100', 'v1.9', 'v1.10']],
  ['months and days', ['2025-12', '2026-01', '2026-01-02', '2026-01-10', '2026-02']],
  [
    'times by the instant',
    [
      '2026-01-01T12:00:00+05:00',
      '2026-01-01 08:00:00',
      '2026-01-01T08:00:00.25Z',
      '2026-01-01T08:00:00.5Z',
    ],
  ],
  ['false before true', [false, true]],
])('it sorts %s', async (_, cells) => {
  expect(await sorted(cells.toReversed())).toEqual(cells);
  expect(await sorted(cells, 'desc')).toEqual(cells.toReversed());
});

test('words follow numbers and empty cells come last, in both directions', async () => {
  const cells = [null, 'n/a', 1, '', 2];
  expect(await sorted(cells)).toEqual([1, 2, 'n/a', null, '']);
  expect(await sorted(cells, 'desc')).toEqual([2, 1, 'n/a', null, '']);
});

test('dates that are not written year first get a warning', async () => {
  const { run, context } = workbench();
  await run('sort', { table: column(['01/02/2026', '02/01/2026']), by: [{ field: 'v' }] });
  expect(context.logged).toEqual([expect.stringMatching(/"01\/02\/2026".*as text.*"dateOrder"/)]);
});

test('the order of cells is total', () => {
  const key = fc.oneof(keyCell, fc.jsonValue({ maxDepth: 1 })).map(sortKeyOf);
  fc.assert(
    fc.property(key, key, key, (a, b, c) => {
      const [ab, bc, ac] = [compareSortKeys(a, b), compareSortKeys(b, c), compareSortKeys(a, c)];
      return ab + compareSortKeys(b, a) === 0 && (ab > 0 || bc > 0 || ac <= 0);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('any sort is the stable sort of the whole table', async () => {
  const table = tableOf({ a: fc.nat(3), b: fc.constantFrom('x', 'y', 'z') });
  await underAnyMemory(
    { table, order: fc.constantFrom('asc', 'desc') },
    async ({ table, order }) => {
      const sign = order === 'asc' ? 1 : -1;
      expect(
        await rowsFrom('sort', { table, by: [{ field: 'a', order }, { field: 'b' }] }),
      ).toEqual(table.toSorted((p, q) => sign * (p.a - q.a) || p.b.localeCompare(q.b)));
    },
  );
});

test('amounts that are text are sorted with a warning, and codes without', async () => {
  const { run, context } = workbench();
  for (const cells of [['INV 100'], ['$5', '$1,200']]) {
    await run('sort', { table: column(cells), by: [{ field: 'v' }] });
  }
  expect(context.logged).toEqual([expect.stringMatching(/^Warning: .*"\$5".*by size/)]);
});
