import { expect, test } from 'vitest';
import { read, store, tableContext } from '../testing/tables.ts';

const json = { name: 'data.json' };

test.each([
  ['an array', '[\n {"a": "],\\"\\\\"},\n {"b": [{}], "a": 9007199254740993}\n]\n'],
  ['lines', '{"a": "],\\"\\\\"}\r\n\r\n{"b": [{}], "a": 9007199254740993}'],
])('%s of objects is known by its content, and keeps late keys and long ids', async (_, text) => {
  const { rows } = await read(text, { name: 'download' }, tableContext(1));
  expect(rows).toEqual([
    { a: '],"\\', b: null },
    { a: '9007199254740993', b: [{}] },
  ]);
});

test.each([
  ['"text"', 'Line 1 of "data.json" does not start a list'],
  ['{"a": [{}], "b": [{}]}', 'has several lists of rows: "a", "b". Set "path"'],
  ['{"data": [{"a": 1}], "more": {', 'is not finished'],
  ['[["a"],\n[1, 2]]', 'Line 2 of "data.json" has 2 cells, but there is 1 column'],
  [`[{"a": ${'['.repeat(1001)}${']'.repeat(1001)}}]`, 'nested more than 1,000 levels deep'],
  ['[{"a": 1},\n2]', 'Line 2 of "data.json" holds 2, where a row must be an object'],
  ['[{"a": 1},\n{"a": NaN}]', 'Line 2 of "data.json" starts a row that is not valid JSON'],
  ['[{"a": 1},\n{"a":\n2', 'Line 2 of "data.json" is not finished'],
  ['[{"a": 1}]\n[{"a": 2}]', 'Line 2 of "data.json" goes on after the end'],
  ['<!DOCTYPE html><p>Sign in', 'holds HTML or XML'],
])('case %# is refused with its cause', async (text, message) => {
  await expect(read(text, json)).rejects.toThrow(message);
});

test.each([
  ['under a key', '{"note": "[{", "tags": ["x"], "a\\"b": {"list": [{"a": 1}, {"a": 2}]}, "n": 2}'],
  ['under the usual key of several', '{"links": [{"b": 0}], "data": [{"a": 1}, {"a": 2}]}'],
  ['as lists', '[["a"], [1], [2]]'],
  ['as lists, a line each', '["a"]\n[1]\n[2]'],
  ['as lists beside their names', '{"columns": ["a"], "index": [0, 1], "data": [[1], [2]]}'],
  ['one after another', '{\n  "a": 1\n}\n{\n  "a": 2\n}\n'],
])('rows %s are found', async (_, text) => {
  expect((await read(text, json, tableContext(1))).rows).toEqual([{ a: 1 }, { a: 2 }]);
});

test('a path chooses among lists, and one that leads nowhere says where rows are', async () => {
  const text = '{"a.b": [{"v": 1}], "pages": [{"rows": [{"v": 2}]}], "c": {"d": []}}';
  const at = async (path) => (await read(text, { ...json, path })).rows;
  expect([await at('["a.b"]'), await at('$.pages[0].rows'), await at('c.d')]).toEqual([
    [{ v: 1 }],
    [{ v: 2 }],
    [],
  ]);
  await expect(at('page')).rejects.toThrow(/no list at "page". It has rows at .*"pages"/);
});

test('values keep their types and spelling, unless an override says otherwise', async () => {
  const text = '[{"n": "12", "day": "31.01.2026", "s": " "}]';
  const { rows, log } = await read(text, json);
  expect(rows).toEqual(JSON.parse(text));
  expect(log).toContain('Warning: Column "day" stays text');
  const options = { ...json, dateOrder: 'dmy', types: [{ field: 'n', type: 'number' }] };
  expect((await read(text, options)).rows).toEqual([{ n: 12, day: '2026-01-31', s: ' ' }]);
});

test('a key that first comes after many rows is a column of them all', async () => {
  const context = tableContext();
  const { table, rows } = await read(`${'{"a":1}\n'.repeat(20_000)}{"b":2}`, json);
  expect([rows[0], rows.at(-1)]).toEqual([
    { a: 1, b: null },
    { a: null, b: 2 },
  ]);
  expect(table).toEqual(await store(rows, context));
});

test('a bad line can be skipped, and counts once', async () => {
  const { table } = await read('{"a":1}\n{"a":\n{"a":3}', { format: 'jsonl', skipBadRows: true });
  expect(table).toMatchObject({ rowCount: 2, rejected: 1 });
});

test('a key may be called __proto__', async () => {
  const { rows } = await read('[{"__proto__":1},{}]', json);
  expect(JSON.stringify(rows)).toBe('[{"__proto__":1},{"__proto__":null}]');
});
