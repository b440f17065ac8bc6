import { describe, expect, it } from 'vitest';
import { catalogue } from '../steps/catalogue.ts';
import { readFlowFile, writeFlowFile } from './file.ts';
import { isUnimplemented } from './handler-steps.ts';
import { complaintsAbout } from './testing/files.ts';

const read = (text) => readFlowFile(Buffer.from(text), catalogue);
const start = (name, ...next) => ({ name, isstart: true, next });
const then = (name, ...next) => ({ name, next });

/** The context is on line 3, and each step has a line of its own from line 5. */
const fileOf = (steps, context = {}) =>
  `{\n"flow": "tenant",\n"context": ${JSON.stringify(context)},\n"steps": [\n${steps.map((step) => JSON.stringify(step)).join(',\n')}\n]}`;
const schemaOf = (context) => read(fileOf([start('a')], context)).flow.inputSchema;

describe('a flow-runner file', () => {
  it('becomes a flow of unimplemented steps, in which next is after', () => {
    const steps = [then('d'), start('a', 'b', 'c', 'b'), then('b', 'd'), then('c', 'd')];
    const { flow, problems } = read(fileOf(steps));
    expect(problems).toEqual([]);
    expect(flow).toMatchObject({ millrace: 1, name: 'tenant', output: { $step: 'd' } });
    expect(flow.steps.map(({ id, after }) => [id, after])).toEqual([
      ['d', ['b', 'c']],
      ['a', undefined],
      ['b', ['a']],
      ['c', ['a']],
    ]);
    expect(flow.steps.every(isUnimplemented)).toBe(true);
    expect(read(writeFlowFile(flow)).flow).toEqual(flow);
  });

  it('gets a step that joins its ends, under a name that is free', () => {
    const join = read(fileOf([start('finish'), start('b')])).flow.steps.at(-1);
    expect(join).toMatchObject({ id: 'finish_', after: ['finish', 'b'] });
    expect(isUnimplemented(join)).toBe(false);
  });

  it('is read as Go would write it', () => {
    const text =
      '{"Flow": "tenant", "Context": null, "Steps": [{"Name": "a", "IsStart": true, "Next": null}]}';
    expect(read(text)).toEqual(read(fileOf([start('a')])));
  });

  it('is not seen in a Stepflow file that has the same keys among its unknown ones', () => {
    const step = { id: 'a', component: '/code', input: { source: 'x' }, name: 'A', next: [] };
    expect(read(fileOf([step])).flow).toEqual({
      steps: [{ id: 'a', component: '/code', input: { source: 'x' } }],
    });
  });

  it('may be a chain of thousands', () => {
    const names = Array.from({ length: 3000 }, (_, at) => `s${at}`);
    const steps = names.map((name, at) => ({ ...then(name, ...names.slice(at + 1, at + 2)) }));
    expect(read(fileOf([start('a', 's0'), ...steps])).flow.output.$step).toBe('s2999');
  });
});

describe('its context', () => {
  it.each([
    ['String', { type: 'string' }],
    ['bool', { type: 'boolean' }],
    ['int64', { type: 'integer' }],
    ['uint8', { type: 'integer', minimum: 0, maximum: 255 }],
    ['float64', { type: 'number' }],
    ['time.Time', { type: 'string', format: 'date-time' }],
    ['interface {}', {}],
    ['[]byte', { type: 'string' }],
    ['number[]', { type: 'array', items: { type: 'number' } }],
    [['boolean'], { type: 'array', items: { type: 'boolean' } }],
    ['[]*int', { type: 'array', items: { type: ['integer', 'null'] } }],
    [
      'map[string][]string',
      { type: 'object', additionalProperties: { type: 'array', items: { type: 'string' } } },
    ],
    [
      { city: 'string' },
      { type: 'object', properties: { city: { type: 'string' } }, required: ['city'] },
    ],
  ])('has a schema for the type %j', (type, schema) => {
    expect(schemaOf({ field: type }).properties.field).toEqual(schema);
  });

  it('requires every field but the pointers', () => {
    expect(schemaOf({ id: 'string', note: '*string' }).required).toEqual(['id']);
  });
});

it.each([
  [
    fileOf([start('reserve', 'chrage'), then('charge')]),
    'Line 5: Step "reserve" has "chrage" in its "next". Did you mean "charge"?',
  ],
  [fileOf([then('a')]), 'Line 4: No step starts the flow. Give one "isstart": true.'],
  [fileOf([]), 'Line 4: No step starts the flow. Give one "isstart": true.'],
  [fileOf([start('a'), then('b')]), /^Line 6: Step "b" would never run\./],
  [
    fileOf([start('a', 'b'), then('b', 'c'), then('c', 'd'), then('d', 'b')]),
    /^Line 8: The steps form a cycle: "b" leads to "c" leads to "d" leads to "b"\./,
  ],
  [fileOf([start('a', 'a')]), /^Line 5: The steps form a cycle: "a" leads to "a"\./],
  [fileOf([start('a'), start('a')]), 'Line 6: Two steps have the name "a". Give each its own.'],
  [
    fileOf([start('a', 'b'), start('b')]),
    /^Line 6: Step "b" starts the flow, and also follows "a"/,
  ],
  [
    fileOf([{ name: 'a', is_start: true }]),
    'Line 5: Step "a": "is_start" is not a known key. Did you mean "isstart"?',
  ],
  [fileOf([{ ...start('a'), Next: ['b'] }]), /^Line 5: Step "a": "Next" is not a known key/],
  [
    '{"Steps": [\n{"Name": "a",\n"Next": "b"}]}',
    'Line 3: Step "a": "next" must be a list, but is text.',
  ],
  [fileOf([{ isstart: true }]), 'Line 5: Step 1: "name" is missing.'],
  ['{"flow": "a", "context": {}}', 'Line 1: "steps" is missing.'],
  [
    fileOf([start('a')], { id: '[]strng' }),
    'Line 3: "context.id" has the type "[]strng", which is not known. Did you mean "string"?',
  ],
  [fileOf([start('a')], { id: 7 }), /^Line 3: "context.id" must name a type.* but is a number/],
])('says what is wrong with bad file %#, and where', (text, complaint) => {
  expect(complaintsAbout(text)).toEqual([
    typeof complaint === 'string' ? complaint : expect.stringMatching(complaint),
  ]);
});
