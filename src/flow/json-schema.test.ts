import { expect, it } from 'vitest';
import { misfits, sandboxedMisfits } from './json-schema.ts';

const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const match = async (pattern, texts, flags) =>
  texts.map((text) => new RegExp(pattern, flags).test(text));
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
  [
    object({ '007': { type: 'string' } }),
    { '007': 1 },
    'The input: "007" must be text, but is a number.',
  ],
  [
    { $ref: '#part', $defs: { a: { $anchor: 'part', required: ['id'] } } },
    {},
    expect.stringContaining('required property "id"'),
  ],
  [
    object({ pattern: { pattern: '^\\p{Lu}' } }),
    { pattern: 'é' },
    'The input: "pattern" must match the pattern ^\\p{Lu}.',
  ],
  [{ if: { pattern: '^a' }, else: { pattern: 'z$' } }, 'b', 'The input must match the pattern z$.'],
  [
    { patternProperties: { '^n': { type: 'number' } } },
    { n1: '' },
    'The input: "n1" must be a number, but is text.',
  ],
  [{ pattern: '(' }, 'a', expect.stringContaining('its schema is faulty')],
])('under %j says what is wrong with %j', async (schema, value, message) => {
  expect(misfits(schema, value, 'The input', true)).toEqual([message]);
  expect(await sandboxedMisfits(schema, value, 'The input', match)).toEqual([message]);
});

it.each([
  [object({ a: { type: 'string', format: 'file' } }), { a: file }],
  [object({ id: { type: 'integer' } }), { id: '9007199254740993' }],
  [{ anyOf: [{ type: 'integer' }, { type: 'null' }] }, '9007199254740993'],
  [object({ a: { type: 'object', required: true }, b: { type: 'text' } }), { a: {}, b: '' }],
  [{ $ref: 'other.json' }, 1],
  [object({ toString: { type: 'number' } }), {}],
  [{ $schema: 'http://json-schema.org/draft-04/schema#', minimum: 1, exclusiveMinimum: true }, 2],
])('under %j takes %j', (schema, value) => {
  expect(misfits(schema, value, 'The input')).toEqual([]);
});

it.each([
  [{ pattern: '^(a+)+$' }, `${'a'.repeat(60)}!`],
  [{ patternProperties: { '^(a+)+$': {} } }, { [`${'a'.repeat(60)}!`]: 1 }],
])('never runs the endless pattern of %j on its own thread', async (schema, value) => {
  expect(misfits(schema, value, 'It')).toEqual([]);
  const stopped = () => Promise.reject(new Error('Stopped.'));
  expect(await sandboxedMisfits(schema, value, 'It', stopped)).toEqual([
    expect.stringContaining('Stopped.'),
  ]);
});
