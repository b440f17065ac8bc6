import { expect, test } from 'vitest';
import { limit } from '../../tables/testing/properties.ts';
import { tableSteps } from './index.ts';
import { workbench } from './testing/workbench.ts';

/** What every step that takes a table has in common. */
const INPUTS = {
  filter: (table) => ({ table, where: [{ field: 'id', operator: 'gt', value: -1 }] }),
  select: (table) => ({ table, columns: ['kind'], rest: true, rename: [{ field: 'id', as: 'n' }] }),
  compute: (table) => ({ table, columns: [{ op: 'add', as: 'next', field: 'id', value: 1 }] }),
  sort: (table) => ({ table, by: [{ field: 'id', order: 'desc' }] }),
  limit: (table) => ({ table, count: 9999 }),
  dedupe: (table) => ({ table, by: ['id'] }),
  group: (table) => ({ table, by: ['id'], aggregate: [{ op: 'max', field: 'kind' }] }),
  pivot: (table) => ({ table, by: ['id'], columns: 'kind', op: 'count' }),
  unpivot: (table) => ({ table, keep: ['id'] }),
  join: (table) => ({ left: table, right: table, on: ['id'] }),
  append: (table) => ({ tables: [table, table], sourceColumn: 'from' }),
  compare: (table) => ({ left: table, right: table, on: ['id'] }),
  chart: (table) => ({ table, type: 'scatter', x: 'id', y: ['id'] }),
};
const NAMES = Object.keys(INPUTS);
const rowsOf = (length) => Array.from({ length }, (_, id) => ({ id, kind: 'abc'[id % 3] }));

test.each(NAMES)('%s makes the same of a list as of a table, and takes []', async (name) => {
  const { run } = workbench();
  const table = await run('append', { tables: [rowsOf(5)] });
  expect(await run(name, INPUTS[name](table))).toEqual(await run(name, INPUTS[name](rowsOf(5))));
  expect((await run(name, INPUTS[name]([]))).rowCount ?? 0).toBe(0);
});

test.each(NAMES.filter((name) => name !== 'chart'))(
  '%s makes the columns it declares',
  async (name) => {
    const input = INPUTS[name](rowsOf(3));
    const result = await workbench().run(name, input);
    const { columns } = result.changed ?? result;
    const type = tableSteps.find((each) => each.name === `/table/${name}`);
    const known = { of: () => ['id', 'kind'], part: 'changed', made: ['a', 'b', 'c'] };
    expect(type.columns(input, known)).toEqual(columns);
  },
);

test.each(NAMES.filter((name) => name !== 'limit' && name !== 'append'))(
  '%s suggests the column that was meant',
  async (name) => {
    await expect(workbench().run(name, INPUTS[name]([{ ID: 1, kind: 'a' }]))).rejects.toThrow(
      'has no column "id". Did you mean "ID"?',
    );
  },
);

test.each(NAMES)(
  '%s reports progress, and gives other work a turn in which to cancel',
  async (name) => {
    const reported = [];
    const { run, context } = workbench({
      progress: (progress) => reported.push(progress),
      nextTurn: async () => context.controller.abort(new Error('Cancelled.')),
    });
    await expect(run(name, INPUTS[name](rowsOf(2001)))).rejects.toThrow('Cancelled.');
    expect(reported).toMatchObject([{ unit: 'rows', total: name === 'append' ? 4002 : 2001 }]);
  },
);

test.each(['sort', 'dedupe', 'group', 'pivot', 'join', 'compare'])(
  '%s stops when it is cancelled while it spills',
  async (name) => {
    limit({ heldRows: 4, spillWays: 2 });
    const { run, context } = workbench();
    const put = context.blobs.put.bind(context.blobs);
    let writes = 0;
    context.blobs.put = (bytes) => {
      if (++writes === 9) context.controller.abort(new Error('Cancelled.'));
      return put(bytes);
    };
    await expect(run(name, INPUTS[name](rowsOf(200)))).rejects.toThrow('Cancelled.');
    expect(writes).toBeLessThan(20);
  },
);

test.each([
  ['select', 'start with kind; id → n'],
  ['compute', 'next = id + 1'],
  ['sort', 'by id descending'],
  ['limit', 'first 9999'],
  ['dedupe', 'first row by id'],
  ['pivot', 'count by id × kind'],
  ['unpivot', 'all but id into rows'],
  ['join', 'inner join on id'],
  ['append', '‹read› + ‹read›'],
  ['compare', 'differences by id'],
  ['chart', 'scatter chart of id by id'],
])('the card of %s says %j', (name, text) => {
  const type = tableSteps.find((each) => each.name === `/table/${name}`);
  expect(type.describe(INPUTS[name]('‹read›'))).toBe(text);
});
