import { expect, test } from 'vitest';
import { misfits } from '../../flow/json-schema.ts';
import { formFields, schemaOfFields } from '../../steps/flow/form-fields.ts';
import { fieldsOf, readAnswer } from './answer-form.ts';

const schema = schemaOfFields(
  formFields.parse([
    { name: 'note', required: true },
    { name: 'amount', type: 'number' },
    { name: 'due', type: 'date' },
    { name: 'way', type: 'choice', options: ['Bank', 'Card'], required: true },
    { name: 'urgent', type: 'boolean', required: true },
  ]),
);
const read = (typed) => readAnswer(fieldsOf(schema), new Map(Object.entries(typed)));

test('what is typed becomes an answer that the engine accepts', () => {
  const { values, faults } = read({ note: '007', amount: ' -1.50 ', due: '', way: 'Card' });
  expect(faults.size).toBe(0);
  expect(values).toEqual({ note: '007', amount: -1.5, way: 'Card', urgent: false });
  expect(misfits(schema, values, 'It')).toEqual([]);
});

test('each field that is missing or wrong has its own fault', () => {
  expect(Object.fromEntries(read({ note: '  ', due: '2026-02-30' }).faults)).toEqual({
    note: 'Fill this in.',
    due: 'It must be in the format date.',
    way: 'Choose one.',
  });
});

test.each(['1,5', '0x10', 'Infinity', '1e999', '12345678901234567890'])(
  '%s is not quietly turned into another number',
  (amount) =>
    expect([...read({ note: 'x', way: 'Bank', amount }).faults.keys()]).toEqual(['amount']),
);
