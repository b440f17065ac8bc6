import { z } from 'zod';
import { fileHandleSchema, storeFile } from '../../blobs/file.ts';
import { defineStep } from '../../engine/step-type.ts';
import { CHART_TYPES } from '../../tables/choices.ts';
import { listOf, textOf } from '../card-text.ts';
import { phrase, sentence } from './drafts.ts';
import { columnInput, columnsInput, flagInput, tableInput } from './inputs.ts';

export const chartStep = defineStep({
  name: '/table/chart',
  title: 'Chart',
  description: 'Draws a bar, line, pie or scatter chart as an SVG picture.',
  family: 'Tables',
  input: z
    .strictObject({
      table: tableInput,
      type: z
        .enum(CHART_TYPES)
        .default('bar')
        .meta({
          title: 'Type',
          labels: { bar: 'Bar', line: 'Line', pie: 'Pie', scatter: 'Scatter' },
        }),
      x: columnInput.meta({
        title: 'Labels',
        description: 'The column along the x axis, or of the slices.',
      }),
      y: columnsInput('Values', 'A series for each column. Without any, rows are counted.'),
      series: z.string().optional().meta({
        title: 'Split by',
        description: 'Makes a series for each value of this column.',
        editor: 'column',
      }),
      stacked: flagInput('Stacked', 'Puts the bars of a label on top of each other.', false).meta({
        hiddenWhen: { field: 'type', values: ['line', 'pie', 'scatter'] },
      }),
      title: z.string().optional().meta({ title: 'Title', placeholder: 'Automatic' }),
      name: z
        .string()
        .optional()
        .meta({ title: 'File name', placeholder: 'chart', advanced: true }),
    })
    .refine(({ type, y }) => type !== 'scatter' || y.length > 0, {
      path: ['y'],
      error: 'needs a column',
    }),
  output: fileHandleSchema.meta({ editor: 'file', description: 'An SVG file.' }),
  initial: { type: 'bar', y: [''] },
  wire: 'table',
  describe: ({ type = 'bar', x, y }) =>
    sentence([`${textOf(type)} chart of`, listOf(y, textOf) || 'rows', phrase('by', textOf(x))]),
  async run({ table, name, ...options }, context) {
    const { drawChart } = await import('../../tables/chart/chart.ts');
    const svg = new TextEncoder().encode(await drawChart(table, options, context));
    return storeFile(context.blobs, `${name?.replace(/\.svg$/i, '') || 'chart'}.svg`, svg);
  },
});
