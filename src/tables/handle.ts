import { z } from 'zod';
import { blobIdSchema } from '../blobs/file.ts';

const storedTable = z.object({
  kind: z.literal('table'),
  columns: z.array(z.string()),
  rowCount: z.number(),
  blob: blobIdSchema,
});

/** What steps pass on in place of a table's rows. `blob` names the list of its batches. */
export const tableHandleSchema = storedTable.extend({
  /** How many bad rows were left out, on a table read with `skipBadRows`. */
  rejected: z.number().optional(),
  /** Those rows, as a table with the columns `line`, `reason` and `text`. */
  rejects: storedTable.optional(),
});
export type TableHandle = z.infer<typeof tableHandleSchema>;

export function isTableHandle(value: unknown): value is TableHandle {
  return (
    (value as Partial<TableHandle> | null)?.kind === 'table' &&
    tableHandleSchema.safeParse(value).success
  );
}
