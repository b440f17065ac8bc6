import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tableOf, underAnyMemory } from '../../tables/testing/properties.ts';
import { workbench } from './testing/workbench.ts';

async function compare(left, right, more = {}) {
  const { run, list } = workbench();
  const result = await run('compare', { left, right, on: ['id'], ...more });
  for (const [name, part] of Object.entries(result)) {
    if (part.kind === 'table') result[name] = await list(part);
  }
  return result;
}

test('it reports each kind of difference', async () => {
  const old = [1, 2, 3, 5].map((id) => ({ id, name: 'Ann', due: 0.1, gone: 1 }));
  const now = [
    { id: '1', name: 'Ann', due: '0.10', fresh: 1 },
    { id: 2, name: 'Anne', due: 0.3, fresh: 1 },
    { id: 4, name: 'Di', due: 4, fresh: 1 },
    { id: 5, name: 'Ed', due: 5, fresh: 1 },
    { id: 5, name: 'Ed', due: 6, fresh: 1 },
  ];
  const blank = { column: null, old: null, new: null };
  expect(await compare(old, now)).toEqual({
    added: [now[2]],
    removed: [old[2]],
    changedRows: [now[1]],
    changed: [
      { id: 2, column: 'name', old: 'Ann', new: 'Anne', difference: null },
      { id: 2, column: 'due', old: 0.1, new: 0.3, difference: 0.2 },
    ],
    duplicates: [{ id: 5, oldRows: 1, newRows: 2 }],
    differences: [
      { id: 2, change: 'changed', column: 'name', old: 'Ann', new: 'Anne' },
      { id: 2, change: 'changed', column: 'due', old: 0.1, new: 0.3 },
      { id: 4, change: 'added', ...blank },
      { id: 5, change: 'duplicate', ...blank },
      { id: 3, change: 'removed', ...blank },
    ],
    unchanged: 1,
    addedColumns: ['fresh'],
    removedColumns: ['gone'],
  });
});

test.each([
  [1.1, 1.11, { tolerance: 0.01 }, 1],
  [1.1, 1.111, { tolerance: 0.01 }, 0],
  ['1.10', '1.1', {}, 0],
  ['1.10', '1.1', { tolerance: 0 }, 1],
  [null, 0, { tolerance: 1 }, 0],
  ['007', 7, { tolerance: 1 }, 0],
  [null, '', {}, 1],
  [' ann', 'ANN', { ignoreCase: true }, 1],
  [1, 2, { ignore: ['v'] }, 1],
  [[1], [2], {}, 0],
])('%j against %j with %j leaves %i unchanged', async (old, now, more, unchanged) => {
  expect(await compare([{ id: 1, v: old }], [{ id: 1, v: now }], more)).toMatchObject({
    unchanged,
  });
});

test('keys may have other names on the right, and names that the result uses', async () => {
  const names = { on: ['old'], rightOn: ['key'] };
  expect(await compare([{ old: 1, v: [1] }], [{ key: 1, v: [2] }], names)).toMatchObject({
    changed: [{ old: 1, column: 'v', old_2: [1], new: [2] }],
    addedColumns: [],
  });
});

test('a step that is given the whole result is told which parts there are', async () => {
  const { run } = workbench();
  const table = await run('compare', { left: [], right: [], on: ['id'] });
  await expect(run('rows', { table })).rejects.toThrow('with a path: differences, added, removed');
});

test('a misspelt column to ignore is an error', async () => {
  await expect(compare([{ id: 1, date: 1 }], [], { ignore: ['dat'] })).rejects.toThrow(
    'Did you mean "date"?',
  );
});

test('any comparison accounts for every row as a search through both tables would', async () => {
  const table = tableOf({ id: fc.nat(25), v: fc.nat(1) }, 'place');
  await underAnyMemory({ left: table, right: table }, async ({ left, right }) => {
    const having = (rows, { id }) => rows.filter((row) => row.id === id);
    const repeats = (row) => having(left, row).length > 1 || having(right, row).length > 1;
    const paired = right.filter((row) => !repeats(row) && having(left, row).length === 1);
    const changedRows = paired.filter((row) => having(left, row)[0].v !== row.v);
    const result = await compare(left, right, { ignore: ['place'] });
    expect(result).toMatchObject({
      added: right.filter((row) => !repeats(row) && having(left, row).length === 0),
      removed: left.filter((row) => !repeats(row) && having(right, row).length === 0),
      changedRows,
      changed: changedRows.map(({ id, v }) => ({ id, old: 1 - v, new: v })),
      unchanged: paired.length - changedRows.length,
    });
    expect(result.duplicates.map(({ id }) => id)).toEqual([
      ...new Set([...right, ...left].filter(repeats).map(({ id }) => id)),
    ]);
  });
});
