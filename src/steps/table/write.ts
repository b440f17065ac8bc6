import { z } from 'zod';
import { fileHandleSchema } from '../../blobs/file.ts';
import { defineStep } from '../../engine/step-type.ts';
import { FORMATS } from '../../tables/choices.ts';
import { textOf } from '../card-text.ts';
import { FORMAT_LABELS, tableInput } from './inputs.ts';
import { decimalMarkInput, separatorInput } from './spelling.ts';

function fileName(name: string, format: string): string {
  return /\.[a-z]\w*$/i.test(name) ? name : `${name || 'result'}.${format}`;
}

const only = (format: string) => ({
  hiddenWhen: { field: 'format', values: FORMATS.filter((other) => other !== format) },
});

const sheetName = z.string().max(31, 'must have at most 31 characters');

export const writeStep = defineStep({
  name: '/table/write',
  title: 'Write table',
  description: 'Saves a table as a CSV, XLSX, JSON or JSON Lines file.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    format: z.enum(FORMATS).default('csv').meta({ title: 'Format', labels: FORMAT_LABELS }),
    name: z.string().optional().meta({
      title: 'File name',
      description: "A name without an extension gets the format's.",
      placeholder: 'result',
    }),
    separator: separatorInput('Comma, or semicolon with decimal commas', only('csv')),
    decimalMark: decimalMarkInput('Point', only('csv')),
    byteOrderMark: z
      .boolean()
      .optional()
      .meta({
        title: 'Byte-order mark',
        description: 'Excel needs one to show the accents in a CSV file.',
        advanced: true,
        ...only('csv'),
      }),
    sheet: sheetName
      .optional()
      .meta({ title: 'Sheet name', placeholder: 'Sheet1', ...only('xlsx') }),
    moreSheets: z
      .array(
        z.strictObject({
          name: sheetName.min(1, 'is not filled in').meta({ title: 'Sheet name', wide: true }),
          table: tableInput.meta({ ...tableInput.meta(), computed: true }),
        }),
      )
      .optional()
      .meta({
        title: 'More sheets',
        description: 'Further tables for the same workbook.',
        ...only('xlsx'),
      }),
  }),
  output: fileHandleSchema.meta({ editor: 'file', description: 'The file. Text is in UTF-8.' }),
  initial: { format: 'csv' },
  wire: 'table',
  describe: ({ name, format }) => fileName(textOf(name), textOf(format) || 'csv'),
  async run({ table, name = '', ...options }, context) {
    const { writeTable } = await import('../../tables/write/write-table.ts');
    return writeTable(table, { ...options, name: fileName(name, options.format) }, context);
  },
});
