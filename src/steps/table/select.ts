import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { selectedColumns } from '../../tables/columns.ts';
import { listOf, textOf } from '../card-text.ts';
import { namesIn, phrase, rowsIn, sentence } from './drafts.ts';
import { columnsInput, flagInput, renaming, tableInput, tableOutput } from './inputs.ts';

export const selectStep = defineStep({
  name: '/table/select',
  title: 'Select columns',
  description: 'Keeps, drops, reorders and renames columns.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    columns: columnsInput('Keep', 'In this order. Without any, all are kept.').meta({
      ordered: true,
    }),
    rest: flagInput('Keep the others too', 'They follow those that are listed.', false),
    drop: columnsInput('Drop', 'Columns to leave out.'),
    rename: z.array(renaming).default([]).meta({ title: 'Rename' }),
  }),
  output: tableOutput('The same rows, with the chosen columns.'),
  wire: 'table',
  columns: ({ columns, rest, drop, rename }, { of }) =>
    selectedColumns(of('table'), {
      columns: namesIn(columns),
      rest: rest === true,
      drop: namesIn(drop),
      rename: rowsIn(rename),
    }).map(({ as }) => as),
  describe: ({ columns, rest, drop, rename }) =>
    sentence(
      [
        phrase(rest === true ? 'start with' : 'keep', listOf(columns, textOf)),
        phrase('drop', listOf(drop, textOf)),
        ...rowsIn(rename).map(({ field = '', as = '' }) => field && `${field} → ${as}`),
      ],
      '; ',
    ),
  async run({ table, ...selection }, context) {
    const { selectColumns } = await import('../../tables/select.ts');
    return selectColumns(table, selection, context);
  },
});
