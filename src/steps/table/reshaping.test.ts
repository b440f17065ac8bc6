import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEDUPE_KEEPS } from '../../tables/choices.ts';
import { keyCell, limit, tableOf, underAnyMemory } from '../../tables/testing/properties.ts';
import { column, numbered } from '../../tables/testing/tables.ts';
import { rowsFrom, workbench } from './testing/workbench.ts';

const json = async (name, input) => JSON.stringify(await rowsFrom(name, input));

describe('select', () => {
  const table = [{ a: 1, b: 2, c: { d: 3 } }];
  const renamed = (...pairs) => pairs.map(([field, as]) => ({ field, as }));

  test.each([
    [{ columns: ['b', 'a'] }, '{"b":2,"a":1}'],
    [{ columns: ['b'], rest: true, drop: ['c'] }, '{"b":2,"a":1}'],
    [{ drop: ['c'], rename: renamed(['a', 'b'], ['b', 'a']) }, '{"b":1,"a":2}'],
    [{ columns: ['c.d'], rename: renamed(['c.d', '__proto__']) }, '{"__proto__":3}'],
  ])('%j makes %s', async (input, row) => {
    expect(await json('select', { table, ...input })).toBe(`[${row}]`);
  });

  test.each([
    [{ columns: ['A'] }, 'no column "A". Did you mean "a"?'],
    [{ drop: ['B'] }, 'Did you mean "b"?'],
    [{ rename: renamed(['B', 'x']) }, 'Did you mean "b"?'],
    [{ rename: renamed(['a', 'b']) }, 'two columns named "b"'],
    [{ rename: renamed(['a', 'x'], ['a', 'y']) }, 'renamed twice'],
    [{ columns: ['a'], rename: renamed(['b', 'x']) }, 'renamed but not kept'],
    [{ drop: ['a', 'b', 'c'] }, 'Every column is dropped'],
  ])('%j is refused', async (input, message) => {
    await expect(json('select', { table, ...input })).rejects.toThrow(message);
  });
});

test('a filter can keep the rows that meet any condition', async () => {
  const where = [
    { field: 'v', operator: 'matches', value: '^w' },
    { field: 'v', operator: 'eq', value: 'east' },
  ];
  const table = column(['east', 'north', null, 'west']);
  expect(await rowsFrom('filter', { table, where, match: 'any' })).toEqual(
    column(['east', 'west']),
  );
});

test.each([
  [0, 2, [0, 1]],
  [1999, 3, [1999, 2000, 2001]],
  [4099, 5, [4099]],
  [0, 0, []],
])('skipping %i rows and taking %i gives %j', async (skip, count, ids) => {
  const rows = await rowsFrom('limit', { table: numbered(4100), skip, count });
  expect(rows.map(({ id }) => id)).toEqual(ids);
});

describe('append', () => {
  test('[] and [{v:1}] make [{v:1}]', async () => {
    expect(await rowsFrom('append', { tables: [[], [{ v: 1 }]] })).toEqual([{ v: 1 }]);
  });

  test('matches columns by name, names the source, and points out near misses', async () => {
    const { rows, context } = workbench();
    const tables = [[{ a: 1, Name: 2 }], [{ name: 3, a: 4 }]];
    expect(await rows('append', { tables, sourceColumn: 'from', labels: ['May'] })).toEqual([
      { a: 1, Name: 2, name: null, from: 'May' },
      { a: 4, Name: null, name: 3, from: 2 },
    ]);
    expect(context.logged).toEqual([
      'Warning: Kept apart, since their names differ: "Name", "name".',
    ]);
  });
});

describe('dedupe', () => {
  test('compares whole rows as the filter compares cells', async () => {
    const table = column([7, '7', '007', 'Ann', ' ANN', null, '']);
    expect(await rowsFrom('dedupe', { table })).toEqual(column([7, '007', 'Ann', ' ANN', null]));
    expect(await rowsFrom('dedupe', { table, ignoreCase: true })).toHaveLength(4);
  });

  test('keeps what a search through the table would', async () => {
    const cases = { table: tableOf({ k: fc.nat(15) }), keep: fc.constantFrom(...DEDUPE_KEEPS) };
    await underAnyMemory(cases, async ({ table, keep }) => {
      const expected = table.filter((row) => {
        const same = table.filter(({ k }) => k === row.k);
        const [first, last, unique] = [row === same[0], row === same.at(-1), same.length === 1];
        return { first, last, unique, repeated: !unique }[keep];
      });
      expect(await rowsFrom('dedupe', { table, by: ['k'], keep })).toEqual(expected);
    });
  });
});

describe('group', () => {
  test('gives the groups in the order first seen, however many there are', async () => {
    await underAnyMemory({ table: tableOf({ k: keyCell, v: fc.nat(3) }) }, async ({ table }) => {
      const expected = [...new Set(table.map(({ k }) => k))].map((k) => {
        const rows = table.filter((row) => row.k === k);
        return {
          k,
          last_id: rows.at(-1).id,
          countDistinct_v: new Set(rows.map(({ v }) => v)).size,
        };
      });
      const aggregate = [
        { op: 'last', field: 'id' },
        { op: 'countDistinct', field: 'v' },
      ];
      expect(await rowsFrom('group', { table, by: ['k'], aggregate })).toEqual(expected);
    });
  });

  test.each([
    [{ distinctValues: 5 }, 'past the limit of 5 distinct values'],
    [{ heldCharacters: 50, keyCharacters: 200 }, 'A total has more than can be held'],
  ])('refuses to remember more distinct values than %j', async (limits, message) => {
    limit(limits);
    const aggregate = [{ op: 'countDistinct', field: 'id' }];
    await expect(rowsFrom('group', { table: numbered(20), aggregate })).rejects.toThrow(message);
  });
});

describe('pivot', () => {
  const table = [
    { region: 'west', month: 'b', amount: 0.1 },
    { region: 'east', month: null, amount: 5 },
    { region: 'west', month: 'b', amount: 0.2 },
    { region: 'west', month: 'region', amount: 1 },
    { region: 'east', month: 'a', amount: 2 },
  ];
  const input = { table, by: ['region'], columns: 'month', field: 'amount' };

  test('makes a sorted column for each value, with a name that is free', async () => {
    expect(await json('pivot', { ...input, fill: 0 })).toBe(
      '[{"region":"west","a":0,"b":0.3,"region_2":1,"(empty)":0},{"region":"east","a":2,"b":0,"region_2":0,"(empty)":5}]',
    );
    const { columns } = await workbench().run('pivot', { ...input, keepOrder: true });
    expect(columns).toEqual(['region', 'b', '(empty)', 'region_2', 'a']);
  });

  test('refuses too many columns, and names a cell that is no number', async () => {
    await expect(
      json('pivot', { table: numbered(1001), columns: 'id', op: 'count' }),
    ).rejects.toThrow('more than 1,000 columns');
    await expect(json('pivot', { ...input, field: 'region' })).rejects.toThrow('Row 1 of column');
  });

  test('unpivot turns the listed columns into rows, or all that are not kept', async () => {
    const wide = [{ id: 1, a: 2, b: null }];
    expect(await json('unpivot', { table: wide, keep: ['id'] })).toBe(
      '[{"id":1,"name":"a","value":2},{"id":1,"name":"b","value":null}]',
    );
    expect(await json('unpivot', { table: wide, columns: ['a'], nameAs: 'n' })).toBe(
      '[{"id":1,"b":null,"n":"a","value":2}]',
    );
  });

  test('and then unpivot give the sum of each combination', async () => {
    const table = tableOf({ k: fc.nat(9), name: fc.constantFrom('x', 'y'), v: fc.nat(9) });
    await underAnyMemory({ table }, async ({ table }) => {
      const { run, rows } = workbench();
      const wide = await run('pivot', { table, by: ['k'], columns: 'name', field: 'v' });
      const expected = [...new Set(table.map(({ k }) => k))].flatMap((k) =>
        ['x', 'y'].flatMap((name) => {
          const found = table.filter((row) => row.k === k && row.name === name);
          return found.length ? { k, name, value: found.reduce((sum, { v }) => sum + v, 0) } : [];
        }),
      );
      expect(await rows('unpivot', { table: wide, keep: ['k'], skipEmpty: true })).toEqual(
        expected,
      );
    });
  });
});
