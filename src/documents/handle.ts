import { z } from 'zod';
import { blobIdSchema, fileHandleSchema } from '../blobs/file.ts';

/** The kinds of file that can be converted on the device. */
export const DOCUMENT_FORMATS = ['pdf', 'docx', 'html', 'markdown', 'text'] as const;
export type DocumentFormat = (typeof DOCUMENT_FORMATS)[number];

export const CHUNK_COLUMNS = ['index', 'text', 'headings', 'firstPage', 'lastPage', 'size'];

/** A Markdown file that knows its pages, so whatever takes a file takes a document. */
export const documentSchema = fileHandleSchema.extend({
  title: z.string().nullable(),
  /** Null if the source has no pages, as HTML has not. */
  pageCount: z.number().nullable(),
  /** Pages that show something whose text could not be read. A blank page is not one. */
  unreadPages: z.array(z.number()),
  pageIndex: z.object({ blob: blobIdSchema }),
});
export type DocumentHandle = z.infer<typeof documentSchema>;

export function isDocument(value: unknown): value is DocumentHandle {
  return (
    (value as Partial<DocumentHandle> | null)?.pageIndex !== undefined &&
    documentSchema.safeParse(value).success
  );
}
