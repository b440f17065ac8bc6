import { z } from 'zod';
import { defineStep } from '../../engine/step-type.ts';
import type { JsonObject } from '../../flow/json.ts';
import { COLUMN_TYPES, DATE_ORDERS, FORMATS } from '../../tables/choices.ts';
import type { ReadOptions } from '../../tables/read/options.ts';
import { describeFile, encodingInput, fileInput } from '../file/inputs.ts';
import { columnInput, FORMAT_LABELS, renaming, tableOutput } from './inputs.ts';
import { decimalMarkInput, separatorInput } from './spelling.ts';

const override = { placeholder: 'Detect', advanced: true };

export const TYPE_LABELS = { text: 'Text', number: 'Number', date: 'Date', boolean: 'Yes/no' };

const input = z.strictObject({
  file: fileInput,
  format: z
    .enum([...FORMATS, 'tsv'])
    .optional()
    .meta({ title: 'Format', labels: { ...FORMAT_LABELS, tsv: 'TSV' }, ...override }),
  encoding: encodingInput,
  separator: separatorInput('Detect'),
  sheet: z
    .union([z.string(), z.int().min(1)])
    .optional()
    .meta({
      title: 'Sheet',
      description: "A workbook's sheet, by its name or its position from 1.",
      editor: 'scalar',
      ...override,
    }),
  allSheets: z.boolean().optional().meta({
    title: 'All sheets',
    description: 'Stacks the visible sheets, with a column that names the sheet of each row.',
    advanced: true,
  }),
  path: z
    .string()
    .optional()
    .meta({
      title: 'Path to the rows',
      description: 'Where a JSON file has its list of rows, such as `data.items`.',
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
  subheaderRows: z.int().min(0).optional().meta({
    title: 'Subheader rows',
    description: 'How many rows below the header to leave out, such as units.',
    placeholder: '0',
    advanced: true,
  }),
  footerRows: z
    .int()
    .min(0)
    .max(1000)
    .optional()
    .meta({
      title: 'Footer rows',
      description: 'How many rows at the end to leave out, such as totals.',
      ...override,
    }),
  decimalMark: decimalMarkInput('Detect'),
  dateOrder: z
    .enum(DATE_ORDERS)
    .optional()
    .meta({
      title: 'Date order',
      labels: {
        dmy: 'Day first (31/01/26)',
        mdy: 'Month first (01/31/26)',
        ymd: 'Year first (26/01/31)',
      },
      ...override,
    }),
  types: z
    .array(
      z.strictObject({
        field: columnInput,
        type: z.enum(COLUMN_TYPES).meta({
          title: 'Type',
          labels: TYPE_LABELS,
        }),
      }),
    )
    .optional()
    .meta({
      title: 'Column types',
      description:
        'A number column also takes $1,200, 15% and (30). A cell that does not fit makes a bad row.',
      advanced: true,
    }),
  textColumns: z.array(columnInput).optional().meta({
    title: 'Keep as text',
    description: 'Columns to keep as written, such as version numbers.',
    advanced: true,
  }),
  rename: z.array(renaming).optional().meta({
    title: 'Rename',
    description: "Gives the file's columns the names that the flow expects.",
    advanced: true,
  }),
  trim: z.boolean().optional().meta({
    title: 'Trim spaces',
    description: 'Takes the spaces off both ends of every cell.',
    advanced: true,
  }),
  skipBadRows: z.boolean().optional().meta({
    title: 'Skip bad rows',
    description:
      'Leaves out rows that do not fit, counts them in `rejected`, and lists them in the table `rejects`.',
    advanced: true,
  }),
});

export const readStep = defineStep({
  name: '/table/read',
  title: 'Read table',
  description: 'Reads a CSV, TSV, XLSX, JSON or JSON Lines file into a table.',
  family: 'Tables',
  input,
  output: tableOutput('A table, with its `columns` and `rowCount`.'),
  wire: 'file',
  describe: ({ file }) => describeFile(file),
  async run({ file, ...options }, context) {
    const { readTable } = await import('../../tables/read/read-table.ts');
    return readTable(file, options, context);
  },
});

/** The overrides in an unchecked input, without references and whatever is only half filled in. */
export function usableOverrides({ file, ...given }: JsonObject): ReadOptions {
  const isUsable = (name: string, value: unknown) =>
    input.partial().safeParse({ [name]: value }).success;
  return Object.fromEntries(
    Object.entries(given)
      .map(
        ([name, value]) =>
          [
            name,
            Array.isArray(value) ? value.filter((row) => isUsable(name, [row])) : value,
          ] as const,
      )
      .filter(([name, value]) => isUsable(name, value)),
  );
}
