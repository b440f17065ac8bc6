import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { isObject, type Json } from '../../flow/json.ts';
import { AGGREGATE_OPS, type AggregateOp } from '../../tables/choices.ts';
import { groupedColumns } from '../../tables/columns.ts';
import { listOf, textOf, wordFor } from '../card-text.ts';
import { namesIn, rowsIn } from './drafts.ts';
import { columnInput, tableInput, tableOutput } from './inputs.ts';

const LABELS: Record<AggregateOp, string> = {
  count: 'count',
  sum: 'sum',
  avg: 'average',
  min: 'minimum',
  max: 'maximum',
  countDistinct: 'distinct count',
  first: 'first',
  last: 'last',
};

export const aggregateOp = z.enum(AGGREGATE_OPS).meta({ title: 'Calculate', labels: LABELS });

const aggregate = z
  .strictObject({
    op: aggregateOp,
    field: z.string().optional().meta({
      title: 'Column',
      description: 'Its empty cells are passed over. Without a column, `count` counts rows.',
      editor: 'column',
    }),
    as: z.string().optional().meta({
      title: 'Name',
      description: 'The name of the new column. By default `count`, `sum_amount` and so on.',
      placeholder: 'Automatic',
    }),
  })
  .refine(({ op, field }) => op === 'count' || Boolean(field), {
    path: ['field'],
    error: 'is not filled in',
  });

export function describeAggregate(row: Json): string {
  if (!isObject(row)) return '';
  return [wordFor(LABELS, row.op), textOf(row.field)].filter(Boolean).join(' of ');
}

export const groupStep = defineStep({
  name: '/table/group',
  title: 'Group rows',
  description: 'Counts, sums or averages rows by group.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    by: z.array(columnInput).default([]).meta({
      title: 'Group by',
      description: 'Without any column, the result is one row of totals.',
    }),
    aggregate: z.array(aggregate).default([]).meta({
      title: 'Aggregates',
      description: 'Each one makes a column of the result.',
    }),
  }),
  output: tableOutput('One row for each group, in the order first seen.'),
  initial: { by: [], aggregate: [{ op: 'count' }] },
  wire: 'table',
  columns: ({ by, aggregate }) => groupedColumns(namesIn(by), rowsIn(aggregate)),
  describe(input) {
    const by = listOf(input.by, textOf);
    return `${listOf(input.aggregate, describeAggregate)} ${by && `by ${by}`}`.trim();
  },
  async run({ table, by, aggregate }, context) {
    const { groupTable } = await import('../../tables/group.ts');
    return groupTable(table, by, aggregate, context);
  },
});
