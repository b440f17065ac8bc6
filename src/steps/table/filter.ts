import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { conditionOn } from '../../flow/conditions.ts';

import { conditionOnCard, listOf } from '../card-text.ts';
import { sameColumns } from './drafts.ts';
import { columnInput, tableInput, tableOutput } from './inputs.ts';

const condition = conditionOn({ field: columnInput });

export const filterStep = defineStep({
  name: '/table/filter',
  title: 'Filter rows',
  description: 'Keeps the rows that meet all conditions, or any of them.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    where: z.array(condition).meta({ title: 'Conditions' }),
    match: z
      .enum(['all', 'any'])
      .default('all')
      .meta({
        title: 'Keep rows that meet',
        labels: { all: 'All conditions', any: 'Any condition' },
      }),
  }),
  output: tableOutput('The rows that were kept, in their order.'),
  initial: { where: [{ field: '', operator: 'eq', value: '' }] },
  wire: 'table',
  columns: sameColumns,
  describe: ({ where, match }) =>
    listOf(where, (row) => conditionOnCard(row), match === 'any' ? ' or ' : ' and '),
  async run({ table, where, match }, context) {
    const { sandboxedMatcher } = await import('../../engine/conditions.ts');
    const { filterTable } = await import('../../tables/filter.ts');
    return filterTable(table, where, sandboxedMatcher(context), context, match);
  },
});
