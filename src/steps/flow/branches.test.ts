import { describe, expect, it } from 'vitest';
import { control, flowOf, item, step, World } from '../../engine/testing/world.ts';
import { appendTables } from '../../tables/append.ts';
import { listRows } from '../../tables/table.ts';

describe('switch', () => {
  const cases = [
    { name: 'big', field: 'total', operator: 'gte', value: 100 },
    { name: 'big', field: 'vip', operator: 'eq', value: true },
    { name: 'small', field: 'total', operator: 'gt', value: 0 },
  ];
  const branches = ['big', 'small', 'otherwise'];
  const flow = flowOf(
    [
      control('route', 'switch', { value: item, cases }),
      ...branches.map((path) => step(path, { when: { $step: 'route', path } })),
      control(
        'join',
        'merge',
        { inputs: branches.map(($step) => ({ $step })), mode: 'first' },
        { after: branches },
      ),
    ],
    [{ $step: 'route', path: 'branch' }, { $step: 'join' }],
  );

  it.each([
    [{ total: 100 }, 'big'],
    [{ total: 5, vip: true }, 'big'],
    [{ total: '5' }, 'small'],
    [{}, 'otherwise'],
  ])('sends %j down the branch %s, and merge joins it again', async (input, branch) => {
    const world = new World();
    expect([(await world.run(flow, { input })).output, world.called]).toEqual([
      [branch, branch],
      [branch],
    ]);
  });

  it('fails on a value that cannot be compared, rather than guess', async () => {
    const { error } = await new World().run(flow, { input: { total: '$1,200' } });
    expect(error.message).toContain('"total" is "$1,200", which cannot be compared with 100.');
  });
});

describe('merge', () => {
  const merged = (inputs, mode, world = new World()) =>
    world.run(
      flowOf([step('off', { when: false }), control('join', 'merge', { inputs, mode })], {
        $step: 'join',
      }),
    );
  const off = { $step: 'off' };

  it.each([
    ['append', [[], [{ v: 1 }]], [{ v: 1 }]],
    ['append', [[1, [2]], off, null, 3], [1, [2], 3]],
    ['append', [off], []],
    ['first', [off, null, 0, 1], 0],
    ['first', [off], null],
    ['combine', [{ a: 1, b: 1 }, { c: off }, { b: 2 }], { a: 1, b: 2 }],
    ['list', [[1], off, null], [[1], null]],
  ])('in the mode %s makes of %j the result %j', async (mode, inputs, result) => {
    expect(await merged(inputs, mode)).toEqual({ status: 'succeeded', output: result });
  });

  it('appends tables and lists by the names of their columns', async () => {
    const world = new World();
    const context = { blobs: world.blobs, signal: new AbortController().signal, progress() {} };
    const table = await appendTables([[{ a: 1, b: 2 }]], context);
    const { output } = await merged([[], table, [{ b: 3, c: 4 }]], 'append', world);
    expect(await listRows(output, context)).toEqual([
      { a: 1, b: 2, c: null },
      { a: null, b: 3, c: 4 },
    ]);
  });

  it('says what cannot be combined', async () => {
    expect((await merged([{}, [1]], 'combine')).error.message).toContain('one input is a list');
  });
});
