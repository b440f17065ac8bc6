import { readFile, type FileValue } from '../../blobs/file.ts';
import type { Bytes } from '../../blobs/hash.ts';
import type { TableContext } from '../../tables/table.ts';

/** A file's bytes, with progress. It stops when the step is cancelled. */
export async function* readWatched(
  file: FileValue,
  context: TableContext,
): AsyncGenerator<Bytes, void> {
  const total = 'size' in file ? file.size : undefined;
  let done = 0;
  for await (const bytes of readFile(context.blobs, file)) {
    context.signal.throwIfAborted();
    yield bytes;
    context.progress({ done: (done += bytes.length), total, unit: 'bytes' });
  }
}
