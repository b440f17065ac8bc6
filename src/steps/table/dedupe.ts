import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { DEDUPE_KEEPS } from '../../tables/choices.ts';
import { listOf, textOf, wordFor } from '../card-text.ts';
import { sameColumns } from './drafts.ts';
import { columnsInput, ignoreCaseInput, tableInput, tableOutput } from './inputs.ts';

const LABELS = {
  first: 'The first of each',
  last: 'The last of each',
  unique: 'Only rows that never repeat',
  repeated: 'Only rows that repeat',
};

export const dedupeStep = defineStep({
  name: '/table/dedupe',
  title: 'Remove duplicates',
  description: 'Keeps one row for each key, or finds the rows that repeat.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    by: columnsInput('Same in', 'Without any column, whole rows are compared.'),
    keep: z.enum(DEDUPE_KEEPS).default('first').meta({ title: 'Keep', labels: LABELS }),
    ignoreCase: ignoreCaseInput,
  }),
  output: tableOutput('The rows that were kept, in their order.'),
  wire: 'table',
  columns: sameColumns,
  describe: ({ by, keep = 'first' }) =>
    `${wordFor({ first: 'first row', last: 'last row' }, keep)} by ${listOf(by, textOf) || 'all columns'}`,
  async run({ table, ...options }, context) {
    const { dedupeTable } = await import('../../tables/dedupe.ts');
    return dedupeTable(table, options, context);
  },
});
