import { z } from 'zod';
import { sandboxedMatcher } from '../../engine/conditions.ts';
import { defineStep } from '../../engine/step-type.ts';
import { conditionOn } from '../../flow/conditions.ts';

import { conditionOnCard, listOf } from '../card-text.ts';
import { columnInput, tableInput, tableOutput } from './inputs.ts';

const condition = conditionOn({ field: columnInput });

export const filterStep = defineStep({
  name: '/table/filter',
  title: 'Filter rows',
  description: 'Keeps the rows that meet every condition.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    where: z.array(condition).meta({ title: 'Conditions', description: 'All of them must hold.' }),
  }),
  output: tableOutput('The rows that were kept, in their order.'),
  initial: { where: [{ field: '', operator: 'eq', value: '' }] },
  wire: 'table',
  keepsColumns: true,
  describe: ({ where }) => listOf(where, (row) => conditionOnCard(row), ' and '),
  async run({ table, where }, context) {
    const { filterTable } = await import('../../tables/filter.ts');
    return filterTable(table, where, sandboxedMatcher(context), context);
  },
});
