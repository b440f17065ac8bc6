import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseExactJson } from './exact-json.ts';

test.each(['9007199254740993', '-9007199254740992', '0.12345678901234567891', '1e400', '1e-400'])(
  'the number %s keeps its digits as text',
  (numeral) => {
    expect(parseExactJson(`{"id":${numeral}}`)).toEqual({ id: numeral });
  },
);

test.each([
  '9007199254740991',
  '0.30000000000000004',
  '0.10000000000000001',
  '1.500000000000000000',
])('the number %s stays a number', (numeral) => {
  expect(parseExactJson(numeral)).toBe(Number(numeral));
});

test('digits inside strings are left alone, even after escapes', () => {
  const texts = ['a\\', '" 9007199254740993', '\u00011234567890123456789'];
  const json = `[${JSON.stringify(texts)},9007199254740993]`;
  expect(parseExactJson(json)).toEqual([texts, '9007199254740993']);
});

test('what is not JSON is refused, even if quoting a number would mend it', () => {
  expect(() => parseExactJson('{9007199254740993:1}')).toThrow(SyntaxError);
});

test('every double that is not a huge integer comes back as itself', () => {
  const doubles = fc.double({ noNaN: true, min: -9e15, max: 9e15 });
  fc.assert(
    fc.property(doubles, (value) => parseExactJson(JSON.stringify(value)) === value),
    { seed: 1, numRuns: 2000 },
  );
});
