import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { textOf } from '../card-text.ts';
import { phrase, sameColumns, sentence } from './drafts.ts';
import { tableInput, tableOutput } from './inputs.ts';

export const limitStep = defineStep({
  name: '/table/limit',
  title: 'First rows',
  description: 'Keeps the first rows. After a sort, those are the top ten or the like.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    count: z.int().min(0).meta({ title: 'Rows', description: 'How many to keep, at most.' }),
    skip: z.int().min(0).default(0).meta({
      title: 'Skip',
      description: 'How many to pass over first.',
    }),
  }),
  output: tableOutput('The rows that were kept, in their order.'),
  initial: { count: 10 },
  wire: 'table',
  columns: sameColumns,
  describe: ({ count, skip }) =>
    sentence([phrase('first', textOf(count)), skip ? phrase('after', textOf(skip)) : '']),
  async run({ table, count, skip }, context) {
    const { sliceTable } = await import('../../tables/slice.ts');
    return sliceTable(table, skip, count, context);
  },
});
