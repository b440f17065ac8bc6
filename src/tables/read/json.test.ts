import { expect, test } from 'vitest';
import { read, tableContext } from '../testing/tables.ts';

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
  ['{"data": [{"a": 1}]}', 'Line 1 of "data.json" does not start a list'],
  ['[{"a": 1},\n2]', 'Line 2 of "data.json" holds 2, where a row must be an object'],
  ['[{"a": 1},\n{"a": NaN}]', 'Line 2 of "data.json" starts a row that is not valid JSON'],
  ['[{"a": 1},\n{"a":\n2', 'Line 2 of "data.json" is not finished'],
  ['[{"a": 1}]\n[{"a": 2}]', 'Line 2 of "data.json" goes on after the end'],
  ['<!DOCTYPE html><p>Sign in', 'holds HTML or XML'],
])('%j is refused with its cause', async (text, message) => {
  await expect(read(text, json)).rejects.toThrow(message);
});

test('a bad line can be skipped, and counts once', async () => {
  const { table } = await read('{"a":1}\n{"a":\n{"a":3}', { format: 'jsonl', skipBadRows: true });
  expect(table).toMatchObject({ rowCount: 2, rejected: 1 });
});

test('a key may be called __proto__', async () => {
  const { rows } = await read('[{"__proto__":1},{}]', json);
  expect(JSON.stringify(rows)).toBe('[{"__proto__":1},{"__proto__":null}]');
});
