import { ARCHIVE_LIMITS, writeArchive } from '../../blobs/archive.ts';
import { storeFile, type FileValue } from '../../blobs/file.ts';
import type { TableContext } from '../../tables/table.ts';
import { counted } from '../../tables/wording.ts';
import { readWatched } from '../file/watched.ts';
import { gzip } from './gzip.ts';
import { safeNames } from './names.ts';

export async function pack(files: FileValue[], given: string | undefined, context: TableContext) {
  const name = /\.[a-z]\w*$/i.test(given ?? '') ? (given ?? '') : `${given || 'files'}.zip`;
  if (/\.gz$/i.test(name)) {
    const [only] = files;
    if (only && files.length === 1)
      return storeFile(context.blobs, name, gzip(only, context), 'application/gzip');
    throw new Error(`A gzip file holds one file, not ${files.length}. End the name in .zip.`);
  }
  if (files.length > ARCHIVE_LIMITS.entries) {
    throw new Error(
      `An archive holds up to ${counted(ARCHIVE_LIMITS.entries, 'file')}. Pack them in parts.`,
    );
  }

  const names = safeNames(
    files.map((file) => file.name),
    context.log,
  );
  const sizeOf = (file: FileValue) => ('size' in file ? file.size : 0);
  const total = files.reduce((sum, file) => sum + sizeOf(file), 0);
  function* entries() {
    let before = 0;
    const progress: TableContext['progress'] = ({ done, unit }) =>
      context.progress({ done: Math.min(total, before + done), total, unit });
    for (const [at, file] of files.entries()) {
      const content = readWatched(file, { ...context, progress });
      yield { name: names[at] ?? '', size: sizeOf(file), content };
      before += sizeOf(file);
    }
  }
  return storeFile(context.blobs, name, writeArchive(entries()), 'application/zip');
}
