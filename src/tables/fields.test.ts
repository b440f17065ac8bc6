import { expect, it } from 'vitest';
import { fieldReader } from './fields.ts';

it.each(['days.', 'days.late'])(
  'takes %s for a misspelt column when the cells have no parts',
  (field) => {
    const read = fieldReader(['days'], field);
    expect(read([null])).toBeNull();
    expect(() => read([31])).toThrow(`The table has no column "${field}".`);
  },
);
