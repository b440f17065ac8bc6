import { openArchive } from '../../blobs/archive-reader.ts';
import type { FileValue } from '../../blobs/file.ts';
import { formatSize } from '../../engine/describe.ts';
import { blobs } from '../device.ts';

/** The names and sizes in an archive, as rows for a grid. Nothing is unpacked. */
export async function peekArchive(file: FileValue) {
  const { entries } = await openArchive(blobs, file);
  const rows = entries.map(({ name, size }) => [name, formatSize(size)]);
  const read = (start: number, count: number) => Promise.resolve(rows.slice(start, start + count));
  return { columns: ['File', 'Size'], rowCount: rows.length, read, isWhole: true };
}
