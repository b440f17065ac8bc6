import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { isObject } from '../../flow/json.ts';
import { listOf, textOf } from '../card-text.ts';
import { phrase, sameColumns } from './drafts.ts';
import { columnInput, tableInput, tableOutput } from './inputs.ts';

const order = z.strictObject({
  field: columnInput,
  order: z
    .enum(['asc', 'desc'])
    .default('asc')
    .meta({ title: 'Order', labels: { asc: 'Ascending', desc: 'Descending' } }),
});

export const sortStep = defineStep({
  name: '/table/sort',
  title: 'Sort rows',
  description: 'Puts rows in order by one column or several.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    by: z.array(order).min(1, 'needs a column').meta({
      title: 'Sort by',
      description: 'A later column settles ties. Empty cells come last.',
      ordered: true,
    }),
  }),
  output: tableOutput('The rows in order. Those that tie keep the order that they had.'),
  initial: { by: [{ field: '' }] },
  wire: 'table',
  columns: sameColumns,
  describe: ({ by }) =>
    phrase(
      'by',
      listOf(by, (row) => {
        const name = isObject(row) && textOf(row.field);
        return name ? `${name}${row.order === 'desc' ? ' descending' : ''}` : '';
      }),
    ),
  async run({ table, by }, context) {
    const { sortTable } = await import('../../tables/sort.ts');
    return sortTable(table, by, context);
  },
});
