import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { unpivotedColumns } from '../../tables/columns.ts';
import { listOf, textOf } from '../card-text.ts';
import { namesIn, phrase, sentence } from './drafts.ts';
import { aggregateOp, describeAggregate } from './group.ts';
import { columnInput, columnsInput, flagInput, tableInput, tableOutput } from './inputs.ts';

export const pivotStep = defineStep({
  name: '/table/pivot',
  title: 'Pivot',
  description: 'Makes a column for each value of a column, such as one for each month.',
  family: 'Tables',
  input: z
    .strictObject({
      table: tableInput,
      by: columnsInput('Rows', 'The result has a row for each combination of these.'),
      columns: columnInput.meta({
        title: 'Columns',
        description: 'Each value of this column becomes a column.',
      }),
      op: aggregateOp.default('sum'),
      field: z.string().optional().meta({
        title: 'Values',
        description: 'The column to calculate with. Without one, `count` counts rows.',
        editor: 'column',
      }),
      fill: z.union([z.string(), z.number(), z.boolean(), z.null()]).optional().meta({
        title: 'Fill gaps with',
        placeholder: 'Nothing',
        editor: 'scalar',
        advanced: true,
      }),
      keepOrder: flagInput('Columns as first seen', 'Otherwise the new columns are sorted.'),
    })
    .refine(({ op, field }) => op === 'count' || Boolean(field), {
      path: ['field'],
      error: 'is not filled in',
    }),
  output: tableOutput('The `by` columns, and then one for each value.'),
  initial: { by: [''], op: 'sum' },
  wire: 'table',
  columns: ({ by }, { made }) => [...namesIn(by), ...made],
  describe: (input) =>
    sentence([
      describeAggregate({ op: 'sum', ...input }),
      phrase('by', sentence([listOf(input.by, textOf), textOf(input.columns)], ' × ')),
    ]),
  async run({ table, columns, ...options }, context) {
    const { pivotTable } = await import('../../tables/pivot.ts');
    return pivotTable(table, { ...options, across: columns }, context);
  },
});

const newColumn = (title: string, name: string) =>
  z.string().min(1).default(name).meta({ title, placeholder: name });

export const unpivotStep = defineStep({
  name: '/table/unpivot',
  title: 'Unpivot',
  description: 'Turns columns into rows, each with the name of its column and a value.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    keep: columnsInput('Keep', 'Columns to repeat in each row. Without any, all the others.'),
    columns: columnsInput('Turn into rows', 'Without any, all that are not kept.'),
    nameAs: newColumn('Column for the names', 'name'),
    valueAs: newColumn('Column for the values', 'value'),
    skipEmpty: flagInput('Skip empty cells', 'They then make no row.', false),
  }),
  output: tableOutput('A row for each cell of the turned columns.'),
  initial: { keep: [''] },
  wire: 'table',
  columns: ({ keep, columns, nameAs = 'name', valueAs = 'value' }, { of }) => [
    ...unpivotedColumns(of('table'), namesIn(keep), namesIn(columns)).kept,
    ...namesIn([nameAs, valueAs]),
  ],
  describe: ({ keep, columns }) =>
    `${listOf(columns, textOf) || phrase('all but', listOf(keep, textOf)) || 'all'} into rows`,
  async run({ table, ...options }, context) {
    const { unpivotTable } = await import('../../tables/unpivot.ts');
    return unpivotTable(table, options, context);
  },
});
