import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { LIMITS } from '../../tables/limits.ts';
import { counted } from '../../tables/wording.ts';
import { sameColumns } from './drafts.ts';
import { tableInput } from './inputs.ts';

export const rowsStep = defineStep({
  name: '/table/rows',
  title: 'Table to list',
  description: `Turns a table of up to ${counted(LIMITS.listedRows, 'row')} into a plain list, for code and requests.`,
  family: 'Tables',
  input: z.strictObject({ table: tableInput }),
  output: z
    .array(z.record(z.string(), z.unknown()))
    .meta({ description: 'One object for each row, with a key for each column.' }),
  wire: 'table',
  columns: sameColumns,
  describe: () => 'one object a row',
  async run({ table }, context) {
    const { listRows } = await import('../../tables/table.ts');
    return listRows(table, context);
  },
});
