import { z } from 'zod';
import { isFile } from '../../blobs/file.ts';
import { isObject, type JsonObject } from '../../flow/json.ts';
import { isTableHandle, tableHandleSchema } from '../../tables/handle.ts';

// z.record would copy every row, and drop a column named "__proto__" on the way.
const rowObject = z
  .unknown()
  .refine(isObject, 'must be an object, with a key for each column')
  .meta({ type: 'object' }) as z.ZodType<JsonObject>;

function whyNoTable(value: unknown): string {
  if (isFile(value)) return 'must be a table, but is a file. Put a /table/read step in between';
  const parts = isObject(value)
    ? Object.keys(value).filter((key) => isTableHandle(value[key]))
    : [];
  return parts.length > 0
    ? `must be one table. Choose it with a path: ${parts.join(', ')}`
    : 'must be a table or a list of objects. Wire in a step that makes one';
}

export const tableInput = z
  .union([tableHandleSchema, z.array(rowObject)], {
    error: ({ input }) => whyNoTable(input),
  })
  .meta({ title: 'Table', description: 'A table, or a list of objects.', editor: 'table' });

export const columnInput = z
  .string()
  .min(1, 'is not filled in')
  .meta({ title: 'Column', editor: 'column' });

export const columnsInput = (title: string, description: string, columnOf?: string) =>
  z.array(columnInput.meta({ columnOf })).default([]).meta({ title, description });

export const renaming = z.strictObject({
  field: columnInput,
  as: z.string().min(1, 'is not filled in').meta({ title: 'New name' }),
});

export const flagInput = (title: string, description: string, advanced = true) =>
  z.boolean().default(false).meta({ title, description, advanced });

export const ignoreCaseInput = flagInput(
  'Ignore case and spaces',
  'Passes over case, and spaces at either end. Cells are not changed.',
  false,
);

/** The fields with which two tables are matched up. */
export const keyInputs = (other: string) => ({
  on: z.array(columnInput).min(1, 'needs a column').meta({
    title: 'Match on',
    description: 'Rows belong together when all these columns are equal.',
  }),
  rightOn: columnsInput(
    `Named in the ${other} table`,
    'The same columns in the same order, if their names differ there.',
    'right',
  ),
});

export const tableOutput = (description?: string) =>
  tableHandleSchema.meta({ editor: 'table', description });

export const FORMAT_LABELS = {
  csv: 'CSV',
  xlsx: 'Excel (XLSX)',
  json: 'JSON',
  jsonl: 'JSON Lines',
};
