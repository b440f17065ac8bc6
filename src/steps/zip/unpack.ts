import { checkExpansion } from '../../blobs/archive-limits.ts';
import { openArchive, type ArchiveEntry } from '../../blobs/archive.ts';
import { storeFile, type FileHandle, type FileValue } from '../../blobs/file.ts';
import type { TableContext } from '../../tables/table.ts';
import { counted } from '../../tables/wording.ts';
import { gunzip } from './gzip.ts';
import { fitsPattern, safeNames, safePath } from './names.ts';

/** What macOS and Windows add to a folder by themselves. */
const CLUTTER = /(?:^|\/)(?:__MACOSX\/|(?:\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)$)/;
/** Storing a small file is mostly waiting. */
const AT_ONCE = 8;

async function entriesOf(file: FileValue, context: TableContext): Promise<ArchiveEntry[]> {
  if ('size' in file && (await context.blobs.bytes(file.blob, { end: 2 })).join() === '31,139') {
    const name = file.name.replace(/\.tgz$/i, '.tar').replace(/\.gz(?:ip)?$/i, '');
    return [{ name, size: 0, isLink: false, read: () => gunzip(file, context) }];
  }
  const { entries } = await openArchive(context.blobs, file);
  return entries.filter(({ name, isLink }) => {
    if (isLink) context.log(`Left out ${JSON.stringify(name)}, which is a link.`);
    return !isLink && !CLUTTER.test(name);
  });
}

export async function unpack(file: FileValue, pattern: string | undefined, context: TableContext) {
  const all = await entriesOf(file, context);
  const entries = all.filter(({ name }) => !pattern || fitsPattern(safePath(name), pattern));
  if (pattern) {
    const example = entries.length === 0 && all[0] ? ` The first is "${all[0].name}".` : '';
    context.log(`The pattern fits ${entries.length} of ${counted(all.length, 'file')}.${example}`);
  }
  // The reader counts the real bytes. This only spares the wait where the archive owns up.
  const declared = entries.reduce((sum, { size }) => sum + size, 0);
  checkExpansion(file.name, 'size' in file ? file.size : 0, declared);

  async function* contentOf(entry: ArchiveEntry) {
    for await (const part of entry.read()) {
      context.signal.throwIfAborted();
      yield part;
    }
  }
  const names = safeNames(
    entries.map(({ name }) => name),
    context.log,
  );
  const files: FileHandle[] = [];
  while (files.length < entries.length) {
    const done = files.length;
    context.signal.throwIfAborted();
    context.progress({ done, total: entries.length, unit: 'files' });
    const storing = entries
      .slice(done, done + AT_ONCE)
      .map((entry, at) => storeFile(context.blobs, names[done + at] ?? '', contentOf(entry)));
    // None may still be writing when the step has failed.
    await Promise.allSettled(storing);
    files.push(...(await Promise.all(storing)));
  }
  return files;
}
