import { z } from 'zod';
import { fileHandleSchema } from '../../blobs/file.ts';
import { defineStep } from '../../engine/step-type.ts';
import { FORMATS } from '../../tables/choices.ts';
import { textOf } from '../card-text.ts';
import { FORMAT_LABELS, tableInput } from './inputs.ts';

function fileName(name: string, format: string): string {
  return /\.[a-z]\w*$/i.test(name) ? name : `${name || 'result'}.${format}`;
}

export const writeStep = defineStep({
  name: '/table/write',
  title: 'Write table',
  description: 'Saves a table as a CSV, JSON or JSON Lines file.',
  family: 'Tables',
  input: z.strictObject({
    table: tableInput,
    format: z.enum(FORMATS).default('csv').meta({ title: 'Format', labels: FORMAT_LABELS }),
    name: z.string().optional().meta({
      title: 'File name',
      description: "A name without an extension gets the format's.",
      placeholder: 'result',
    }),
  }),
  output: fileHandleSchema.meta({ editor: 'file', description: 'The file, in UTF-8.' }),
  initial: { format: 'csv' },
  wire: 'table',
  describe: ({ name, format }) => fileName(textOf(name), textOf(format) || 'csv'),
  async run({ table, format, name = '' }, context) {
    const { writeTable } = await import('../../tables/write.ts');
    return writeTable(table, format, fileName(name, format), context);
  },
});
