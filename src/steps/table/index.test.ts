import fc from 'fast-check';
import { runInNewContext } from 'node:vm';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { tableContext } from '../../tables/testing/tables.ts';
import { fileSteps } from '../file/index.ts';
import { tableSteps } from './index.ts';

const steps = [...tableSteps, ...fileSteps];
const step = (name) => steps.find((type) => type.name === name);
const problems = (name, input) =>
  step(name)
    .input.safeParse(input)
    .error?.issues.map(({ path, message }) => `${path.join('.')} ${message}`);

function runner() {
  const sandbox = { run: vi.fn(async ({ source, data }) => runInNewContext(source, data)) };
  const context = { ...tableContext(), runId: 'run', sandbox };
  return { sandbox, run: (name, input) => step(name).run(step(name).input.parse(input), context) };
}

test('a file goes through reading, filtering, grouping and writing', async () => {
  const { run } = runner();
  const text = 'region\tdays\tamount\nwest\t40\t0.1\neast\t5\t9\nwest\t31\t0.2';
  const read = await run('/table/read', { file: { name: 'a.txt', text }, format: 'tsv' });
  const where = [{ field: 'days', operator: 'gt', value: '30' }];
  const overdue = await run('/table/filter', { table: read, where });
  const aggregate = [{ op: 'sum', field: 'amount', as: 'owed' }];
  const table = await run('/table/group', { table: overdue, by: ['region'], aggregate });
  const file = await run('/table/write', { table });

  expect(await run('/table/rows', { table })).toEqual([{ region: 'west', owed: 0.3 }]);
  expect(file).toMatchObject({ name: 'result.csv', mediaType: 'text/csv' });
  expect(await run('/file/text', { file })).toBe('region,owed\nwest,0.3');
});

test('a pattern is matched in the sandbox, as data, a batch at a time', async () => {
  const { run, sandbox } = runner();
  const filter = (value) =>
    run('/table/filter', {
      table: [{ a: 'x1' }, { a: 'y' }],
      where: [{ field: 'a', operator: 'matches', value }],
    });
  expect(await filter('^x\\d')).toMatchObject({ rowCount: 1 });
  expect(sandbox.run.mock.calls.map(([job]) => job.data.texts)).toEqual([['x1', 'y']]);
  await expect(filter('(')).rejects.toThrow('The pattern /(/ could not be matched');
});

test('a column named __proto__ survives the input check', async () => {
  const rows = await runner().run('/table/rows', { table: JSON.parse('[{"__proto__":1}]') });
  expect(JSON.stringify(rows)).toBe('[{"__proto__":1}]');
});

test('wrong input is explained in plain words', () => {
  expect(problems('/table/rows', { table: { name: 'a.csv', text: '' } })).toEqual([
    'table must be a table, but is a file. Put a /table/read step in between',
  ]);
  expect(problems('/table/rows', { table: [1] })[0]).toContain('table.0 must be an object');
  expect(problems('/table/read', { file: 'a.csv' })[0]).toContain('file must be a file');
  expect(problems('/table/filter', { table: [], ...step('/table/filter').initial })).toEqual([
    'where.0.field is not filled in',
  ]);
  expect(problems('/table/filter', { table: [], where: [{ field: 'a', operator: 'gt' }] })).toEqual(
    ['where.0.value is not filled in'],
  );
  expect(problems('/table/group', { table: [], aggregate: [{ op: 'sum' }] })).toEqual([
    'aggregate.0.field is not filled in',
  ]);
});

test.each(steps)('$name gives a title to every field of its form', ({ input, output }) => {
  const check = (schema) => {
    expect(schema.additionalProperties).toBe(false);
    for (const field of Object.values(schema.properties)) {
      expect(field.title).toBeTruthy();
      if (field.items?.properties) check(field.items);
    }
  };
  check(z.toJSONSchema(input, { io: 'input' }));
  expect(z.toJSONSchema(output).description).toBeTruthy();
});

test.each([
  ['/table/filter', { where: [{ field: 'days', operator: 'gt', value: 30 }, {}] }, 'days > 30'],
  ['/table/filter', { where: [{ field: 'a', operator: 'notExists', value: 1 }] }, 'a is empty'],
  [
    '/table/group',
    { by: ['region'], aggregate: [{ op: 'sum', field: 'amount' }] },
    'sum of amount by region',
  ],
  ['/table/write', {}, 'result.csv'],
  ['/table/write', { name: 'q1', format: 'json' }, 'q1.json'],
  ['/table/read', { file: '‹file›' }, 'reads ‹file›'],
])('the card of %s with %j says %j', (name, input, text) => {
  expect(step(name).describe(input)).toBe(text);
});

test.each(steps)('$name describes any input at all', (type) => {
  const json = fc.jsonValue();
  const row = fc.dictionary(fc.constantFrom('field', 'operator', 'value', 'op'), json);
  const keys = fc.constantFrom(...Object.keys(type.input.shape));
  const inputs = fc.dictionary(keys, fc.oneof(json, fc.array(row)));
  fc.assert(
    fc.property(inputs, (input) => typeof type.describe(input) === 'string'),
    { seed: 1 },
  );
});
