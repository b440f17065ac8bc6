import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { isObject } from '../../flow/json.ts';
import { listOf, textOf } from '../card-text.ts';

const name = z.string().min(1, 'is not filled in').meta({ title: 'Name' });

export const setStep = defineStep({
  name: '/data/set',
  title: 'Set fields',
  description: 'Builds an object from named fields, or changes one that it is given.',
  family: 'Values',
  input: z.strictObject({
    data: z.unknown().optional().meta({
      title: 'Start from',
      description: 'An object, or a list of them to change alike. Empty if left out.',
      wired: 'value',
    }),
    fields: z
      .array(
        z.strictObject({
          name: name.meta({ title: 'Name', computed: true }),
          value: z.unknown().optional().meta({ title: 'Value', computed: true }),
        }),
      )
      .optional()
      .meta({
        title: 'Fields',
        description: 'A name such as `address.city` or `items[0]` reaches inside.',
        ordered: true,
      }),
    remove: z.array(name).optional().meta({ title: 'Remove', description: 'Fields to leave out.' }),
    keep: z.array(name).optional().meta({
      title: 'Keep only',
      description: 'The fields to take over from the start. All if there are none here.',
      advanced: true,
    }),
  }),
  output: z.unknown().meta({ description: 'The object, or the list of them.' }),
  initial: { fields: [] },
  wire: 'data',
  describe: ({ fields, remove }) =>
    [
      listOf(fields, (row) => (isObject(row) ? textOf(row.name) : '')),
      listOf(remove, (each) => `−${textOf(each)}`),
    ]
      .filter(Boolean)
      .join(', '),
  run: async (input, { log }) => (await import('./set-fields.ts')).setFields(input, log),
});
