import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JOIN_KINDS } from '../../tables/choices.ts';
import { equal, isEmpty } from '../../tables/compare.ts';
import { keyCell, limit, tableOf, underAnyMemory } from '../../tables/testing/properties.ts';
import { column } from '../../tables/testing/tables.ts';
import { rowsFrom, workbench } from './testing/workbench.ts';

const orders = [
  { id: 2, item: 'tea' },
  { id: 9, item: 'jam' },
  { id: 1, item: 'egg' },
];
const people = [
  { id: 1, name: 'Ann' },
  { id: 2, name: 'Ben' },
  { id: 3, name: 'Cy' },
];
const join = (input) => rowsFrom('join', { left: orders, right: people, on: ['id'], ...input });
const cells = (rows) => rows.map((row) => Object.values(row).join());

test.each([
  [undefined, ['2,tea,Ben', '1,egg,Ann']],
  ['left', ['2,tea,Ben', '9,jam,', '1,egg,Ann']],
  ['full', ['2,tea,Ben', '9,jam,', '1,egg,Ann', '3,,Cy']],
  ['anti', ['9,jam']],
])('a join with how: %s keeps the order of the left table', async (how, expected) => {
  expect(cells(await join({ how }))).toEqual(expected);
});

test('7 matches "7" but not "007", and empty keys match only on request', async () => {
  const sides = { left: column([7, '007', null]), right: column(['7', '']), on: ['v'] };
  expect(await join(sides)).toEqual(column([7]));
  expect(await join({ ...sides, matchEmpty: true })).toEqual(column([7, null]));
});

test('ignoring case and outer spaces changes no cell', async () => {
  const sides = {
    left: column([' Straße']),
    right: [{ w: 'STRASSE ' }],
    on: ['v'],
    rightOn: ['w'],
  };
  expect(await join(sides)).toEqual([]);
  expect(await join({ ...sides, ignoreCase: true })).toEqual([{ v: ' Straße', w: 'STRASSE ' }]);
});

test('a right column whose name is taken gets one that is free', async () => {
  const left = [{ id: 1, a: 1, a_right: 2 }];
  expect(await join({ left, right: [{ id: 1, a: 3 }] })).toEqual([
    { id: 1, a: 1, a_right: 2, a_right_2: 3 },
  ]);
});

test('an empty list is a table too', async () => {
  expect(await join({ right: [], how: 'left' })).toEqual(orders);
  expect(await join({ left: [], how: 'full' })).toEqual(people);
});

test('the log says what found no match, and that rows multiplied', async () => {
  const { run, context } = workbench();
  await run('join', { left: column([1, 1, '007']), right: column([1, 1, 7]), on: ['v'] });
  expect(context.logged).toEqual([
    '2 of 3 left rows found a match. The first without one is row 3, with the key "007".',
    'Warning: Keys repeat in both tables, such as 1 with 2 right rows. Each pair of such rows makes a row.',
  ]);
});

test('a wrong key names its table', async () => {
  await expect(join({ rightOn: ['Id'] })).rejects.toThrow(
    'The right table has no column "Id". Did you mean "id"?',
  );
  await expect(join({ rightOn: ['id', 'name'] })).rejects.toThrow('1 column in "on" and 2');
});

test.each([
  ['rows', column(Array(3000).fill(1))],
  ['size', Array(400).fill({ v: 1, text: 'x'.repeat(5000) })],
])('a join that would explode in %s is refused before it writes', async (_, table) => {
  const { run, context } = workbench();
  context.blobs.put = () => Promise.reject(new Error('It wrote.'));
  await expect(run('join', { left: table, right: table, on: ['v'] })).rejects.toThrow(
    /^Keys repeat in both tables, such as 1 .* which is the limit/,
  );
});

test.each([{ keyRows: 5 }, { keyCharacters: 100 }])(
  'one key with more than %j is refused, but only on the right',
  async (limits) => {
    limit({ heldRows: 2, ...limits });
    const many = Array(20).fill({ id: 1, note: 'the same' });
    await expect(join({ right: [...people, ...many] })).rejects.toThrow('The key 1 has more than');
    expect(await join({ left: many })).toHaveLength(20);
    expect(await join({ right: many, how: 'anti' })).toHaveLength(2);
  },
);

test('any join gives what comparing each row with every other would', async () => {
  const key = { a: keyCell, b: fc.constantFrom(1, '1', 2) };
  const cases = {
    left: tableOf(key, 'l'),
    right: tableOf(key, 'r'),
    on: fc.constantFrom(['a'], ['a', 'b']),
    how: fc.constantFrom(...JOIN_KINDS),
    matchEmpty: fc.boolean(),
  };
  await underAnyMemory(cases, async (input) => {
    const { left, right, on, how, matchEmpty } = input;
    const meet = (l, r) => on.every((k) => equal(l[k], r[k]) && (matchEmpty || !isEmpty(l[k])));
    const expected = left.flatMap((l) => {
      const found = right.filter((r) => meet(l, r));
      if (found.length === 0) return how === 'inner' ? [] : [[l.a, l.l, null]];
      return how === 'anti' ? [] : found.map((r) => [l.a, l.l, r.r]);
    });
    const alone = right.filter((r) => how === 'full' && !left.some((l) => meet(l, r)));
    expect((await join(input)).map(({ a, l, r = null }) => [a, l, r])).toEqual([
      ...expected,
      ...alone.map(({ a, r }) => [a, null, r]),
    ]);
  });
});

test('a date finds its partner in another spelling', async () => {
  const { run } = workbench();
  const right = column(['31.01.2026', '1 Feb 2026', '02/03/2026']);
  const left = column(['2026-01-31', '2026-02-01', '2026-02-03']);
  expect(await run('join', { left, right, on: ['v'] })).toMatchObject({ rowCount: 2 });
});

test('a join that matches nothing warns, and shows a key of each side', async () => {
  const { run, context } = workbench();
  await run('join', { left: column([417]), right: column(['00417']), on: ['v'], how: 'left' });
  expect(context.logged[0]).toMatch(/^Warning: .* 417 on the left, and "00417" on the right/);
});
