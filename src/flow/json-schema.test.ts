import { expect, it } from 'vitest';
import { misfits } from './json-schema.ts';

const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const file = { name: 'a.csv', text: '' };

it.each([
  [{ type: 'object' }, [], 'The input must be an object, but is a list.'],
  [
    object({ n: { type: 'integer' } }),
    { n: 1.5 },
    'The input: "n" must be a whole number, but is a number.',
  ],
  [
    object({ n: { type: ['string', 'null'] } }),
    { n: 1 },
    'The input: "n" must be text or empty, but is a number.',
  ],
  [object({ 'a/b é': { minimum: 3 } }), { 'a/b é': 1 }, 'The input: "a/b é" must be at least 3.'],
  [
    object({ rows: { items: object({}, { required: ['id'] }) } }),
    { rows: [{ id: 1 }, {}] },
    'The input: "rows[1].id" is missing.',
  ],
  [object({}, { required: ['constructor'] }), {}, 'The input: "constructor" is missing.'],
  [
    object({ size: { type: 'number' } }, { additionalProperties: false }),
    { sise: 1 },
    'The input: "sise" is not a known key. Did you mean "size"?',
  ],
  [
    object({ size: { type: 'number' } }, { additionalProperties: false }),
    { size: '' },
    'The input: "size" must be a number, but is text.',
  ],
  [
    object({}, { additionalProperties: { type: 'number' } }),
    { a: '' },
    'The input: "a" must be a number, but is text.',
  ],
  [
    object({ a: { $ref: '#/$defs/tier' } }, { $defs: { tier: { enum: ['gold'] } } }),
    { a: 'gould' },
    'The input: "a" must be one of gold. Did you mean "gold"?',
  ],
  [
    { anyOf: [{ type: 'string' }, { type: 'number' }] },
    true,
    'The input must fit one of the forms that its schema allows.',
  ],
  [{ if: { required: ['a'] }, then: { required: ['b'] } }, { a: 1 }, 'The input: "b" is missing.'],
  [object({ a: false }), { a: 1 }, 'The input: "a" is not allowed.'],
  [{ prefixItems: [{}], items: false }, [1, 2], 'The input: "[1]" is not allowed.'],
  [
    object({ a: { format: 'email' } }),
    { a: 'nobody' },
    'The input: "a" must be in the format email.',
  ],
  [{ uniqueItems: true }, [1, 1], expect.stringContaining('The input does not fit its schema')],
  [{ $ref: '#/nowhere' }, 1, expect.stringContaining('its schema is faulty')],
  [{ pattern: '(' }, 'a', expect.stringContaining('its schema is faulty')],
])('under %j says what is wrong with %j', (schema, value, message) => {
  expect(misfits(schema, value, 'The input')).toEqual([message]);
});

it.each([
  [object({ a: { type: 'string', format: 'file' } }), { a: file }],
  [object({ id: { type: 'integer' } }), { id: '9007199254740993' }],
  [object({ toString: { type: 'number' } }), {}],
  [{ $schema: 'http://json-schema.org/draft-04/schema#', minimum: 1, exclusiveMinimum: true }, 2],
])('under %j takes %j', (schema, value) => {
  expect(misfits(schema, value, 'The input')).toEqual([]);
});
