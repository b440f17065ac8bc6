import { expect, it } from 'vitest';
import { follow, parsePath } from './path.ts';

it.each([
  ['', []],
  ['$', []],
  ['a.b[0]', ['a.b[0]']],
  ['$.a[0].first name', ['a', 0, 'first name']],
  ['$["a.b"][\'c]\']', ['a.b', 'c]']],
  ['$["say \\"hi\\""]', ['say "hi"']],
])('reads the path %j', (text, path) => expect(parsePath(text)).toEqual(path));

it.each(['$a', '$.', '$..a', '$[-1]', '$[*]', '$["a"', '$.a]'])('refuses the path %j', (text) => {
  expect(parsePath(text)).toBeUndefined();
});

it('reads any path into a null result as null', () => {
  expect(follow(null, ['a', 0], 'It')).toBeNull();
});

it.each([
  [['rowz'], 'It has no "rowz". Did you mean "rows"?'],
  [['rows', 2, 'a'], 'It has no "rows[2]". What is there is a list of 2.'],
  [['rows', 'length'], 'It has no "rows.length". What is there is a list of 2.'],
  [['rows', 0, 'a'], 'It has no "rows[0].a". What is there is text.'],
  [
    ['rows[0]'],
    'It has no "rows[0]". Without a leading "$" a path is one key. Did you mean "$.rows[0]"?',
  ],
  [['cols.a'], 'It has no "cols.a".'],
  [['constructor'], 'It has no "constructor".'],
  [['__proto__'], 'It has no "__proto__".'],
])('says where %j leads nowhere', (path, message) => {
  expect(() => follow({ rows: ['x', 'y'] }, path, 'It')).toThrow(new Error(message));
});
