import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { listOf, textOf } from '../card-text.ts';
import { namesIn } from './drafts.ts';
import { tableInput, tableOutput } from './inputs.ts';

export const appendStep = defineStep({
  name: '/table/append',
  title: 'Append tables',
  description: 'Puts tables one below another, matching their columns by name.',
  family: 'Tables',
  input: z.strictObject({
    tables: z.array(tableInput.meta({ wired: 'value' })).meta({
      title: 'Tables',
      description: 'A column that one of them lacks is empty in its rows.',
      ordered: true,
    }),
    sourceColumn: z.string().optional().meta({
      title: 'Source column',
      description: 'The name of a new column that says which table a row came from.',
      advanced: true,
    }),
    labels: z
      .array(z.string().meta({ title: 'Label' }))
      .optional()
      .meta({
        title: 'Source labels',
        description: 'What that column says for each table. Otherwise 1, 2 and so on.',
        advanced: true,
      }),
  }),
  output: tableOutput('All the rows, with every column that any table has.'),
  initial: { tables: [] },
  wire: 'tables',
  columns: ({ sourceColumn = '' }, { of }) => [...of('tables'), ...namesIn([sourceColumn])],
  describe: ({ tables }) => listOf(tables, (table) => textOf(table) || 'a list', ' + '),
  async run({ tables, ...source }, context) {
    const { appendTables } = await import('../../tables/append.ts');
    return appendTables(tables, context, source);
  },
});
