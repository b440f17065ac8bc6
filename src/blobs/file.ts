import { z } from 'zod';
import type { BlobContent } from './content.ts';
import { isBlobId, type BlobId, type Bytes } from './hash.ts';
import { checkRange, type ByteRange } from './range.ts';
import type { BlobStore } from './store.ts';

type Value = null | boolean | number | string | Value[] | { [key: string]: Value };

export const blobIdSchema = z
  .string()
  .refine(isBlobId, 'must be a SHA-256 in hex') as z.ZodType<BlobId>;

/** What steps pass on in place of a file's bytes. Name and type belong to it, not to the blob. */
export const fileHandleSchema = z.object({
  kind: z.literal('file'),
  name: z.string(),
  mediaType: z.string(),
  size: z.number(),
  blob: blobIdSchema,
  metadata: (z.record(z.string(), z.unknown()) as z.ZodType<Record<string, Value>>).optional(),
});
export type FileHandle = z.infer<typeof fileHandleSchema>;

/** A small text file written out in a flow file, so that it travels with the flow. */
export const inlineFileSchema = z.strictObject({ name: z.string(), text: z.string() });
export type InlineFile = z.infer<typeof inlineFileSchema>;

export type FileValue = FileHandle | InlineFile;

export function isFileHandle(value: unknown): value is FileHandle {
  return (
    (value as Partial<FileHandle> | null)?.kind === 'file' &&
    fileHandleSchema.safeParse(value).success
  );
}

export function isFile(value: unknown): value is FileValue {
  return isFileHandle(value) || inlineFileSchema.safeParse(value).success;
}

const MEDIA_TYPES = new Map([
  ['csv', 'text/csv'],
  ['tsv', 'text/tab-separated-values'],
  ['xlsx', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
  ['json', 'application/json'],
  ['jsonl', 'application/jsonl'],
  ['svg', 'image/svg+xml'],
  ['txt', 'text/plain'],
  ['xml', 'application/xml'],
  ['html', 'text/html'],
  ['zip', 'application/zip'],
  ['md', 'text/markdown'],
]);

/** From the name alone, so that a file gets the same handle on every platform. */
export function mediaTypeOf(name: string): string {
  const extension = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  return MEDIA_TYPES.get(extension) ?? 'application/octet-stream';
}

export async function storeFile(
  blobs: BlobStore,
  name: string,
  source: BlobContent,
  mediaType = mediaTypeOf(name),
): Promise<FileHandle> {
  const { id, size } = await blobs.put(source);
  return { kind: 'file', name, mediaType, size, blob: id };
}

export async function* readFile(
  blobs: BlobStore,
  file: FileValue,
  range?: ByteRange,
): AsyncGenerator<Bytes> {
  const { start, end } = checkRange(range ?? {});
  if ('text' in file) yield new TextEncoder().encode(file.text).subarray(start, end);
  else yield* blobs.stream(file.blob, range);
}
