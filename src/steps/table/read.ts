import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import { DECIMAL_MARKS, FORMATS } from '../../tables/choices.ts';
import { describeFile, encodingInput, fileInput } from '../file/inputs.ts';
import { columnInput, FORMAT_LABELS, tableOutput } from './inputs.ts';

const override = { placeholder: 'Detect', advanced: true };

const input = z.strictObject({
  file: fileInput,
  format: z
    .enum([...FORMATS, 'tsv'])
    .optional()
    .meta({ title: 'Format', labels: { ...FORMAT_LABELS, tsv: 'TSV' }, ...override }),
  encoding: encodingInput,
  separator: z
    .string()
    .regex(/^(?:[^"\r\n]|tab)$/, 'must be one character other than a quote, or the word tab')
    .optional()
    .meta({
      title: 'Separator',
      description: 'The character between cells, or the word tab.',
      ...override,
    }),
  decimalMark: z
    .enum(DECIMAL_MARKS)
    .optional()
    .meta({
      title: 'Decimal mark',
      labels: { point: 'Point (1,234.5)', comma: 'Comma (1.234,5)' },
      ...override,
    }),
  headerLine: z
    .int()
    .min(0)
    .optional()
    .meta({
      title: 'Header line',
      description: 'The line with the column names, counted from 1. Use 0 if there is none.',
      ...override,
    }),
  textColumns: z.array(columnInput).optional().meta({
    title: 'Keep as text',
    description: 'CSV columns to keep as written, such as version numbers.',
    advanced: true,
  }),
  skipBadRows: z.boolean().optional().meta({
    title: 'Skip bad rows',
    description: 'Leaves out rows that do not fit, and counts them in `rejected`.',
    advanced: true,
  }),
});

export const readStep = defineStep({
  name: '/table/read',
  title: 'Read table',
  description: 'Reads a CSV, TSV, JSON or JSON Lines file into a table.',
  family: 'Tables',
  input,
  output: tableOutput('A table, with its `columns` and `rowCount`.'),
  wire: 'file',
  describe: ({ file }) => describeFile(file),
  async run({ file, format, separator, ...options }, context) {
    const { readTable } = await import('../../tables/read/read-table.ts');
    const tabbed = separator === 'tab' || (format === 'tsv' && separator === undefined);
    return readTable(
      file,
      {
        ...options,
        format: format === 'tsv' ? 'csv' : format,
        separator: tabbed ? '\t' : separator,
      },
      context,
    );
  },
});
