import type { FileEntry } from '@zip.js/zip.js';
import { ARCHIVE_LIMITS, checkExpansion } from './archive-limits.ts';
import { Reader, written, ZipReader } from './archive-streams.ts';
import { concat } from './chunks.ts';
import { readFile, type FileValue } from './file.ts';
import type { Bytes } from './hash.ts';
import { CHUNK_SIZE, type BlobStore } from './store.ts';

export interface ArchiveEntry {
  /** As the archive has it, with `/` between folders. It may be absolute, hold `..`, or repeat. */
  name: string;
  /** As the archive declares it. Reading fails if it is untrue. */
  size: number;
  isLink: boolean;
  /** Fails at its end if the checksum is wrong. It can be read more than once. */
  read(): AsyncGenerator<Bytes>;
}

export interface Archive {
  /** The files, in the archive's order. Folders are left out. */
  entries: ArchiveEntry[];
  /** Ignores case and a leading `/`, as Office does. */
  find(name: string): ArchiveEntry | undefined;
}

/** Reads the list of entries and nothing else. */
export async function openArchive(blobs: BlobStore, file: FileValue): Promise<Archive> {
  const source = new StoredReader(blobs, file);
  const explained = (error: unknown, what: string) =>
    source.failure ?? new Error(`"${file.name}" ${what}`, { cause: error });
  let expanded = 0;

  function toEntry(entry: FileEntry): ArchiveEntry {
    const name = entry.filename.replaceAll('\\', '/');
    let counted = 0;
    async function* inflate() {
      try {
        yield* written((writable) => entry.getData(writable, { checkCrc32: true }));
      } catch (error) {
        throw explained(error, whyUnreadable(entry));
      }
    }
    async function* read() {
      checkExpansion(file.name, source.size, expanded - counted + entry.uncompressedSize);
      let size = 0;
      for await (const part of inflate()) {
        size += part.length;
        expanded += Math.max(0, size - counted);
        counted = Math.max(counted, size);
        checkExpansion(file.name, source.size, expanded);
        yield part;
      }
    }
    const isLink = ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000;
    return { name, size: entry.uncompressedSize, isLink, read };
  }

  const entries: ArchiveEntry[] = [];
  let seen = 0;
  try {
    const zip = new ZipReader(source, { filenameValidation: 'tolerant' });
    for await (const entry of zip.getEntriesGenerator()) {
      if (++seen > ARCHIVE_LIMITS.entries) break;
      if (!entry.directory && !entry.filename.endsWith('\\')) entries.push(toEntry(entry));
    }
  } catch (error) {
    throw explained(error, 'is not a ZIP archive, or is damaged or incomplete. Get a new copy.');
  }
  if (seen > ARCHIVE_LIMITS.entries) {
    const limit = ARCHIVE_LIMITS.entries.toLocaleString('en-US');
    throw new Error(`"${file.name}" has more than ${limit} entries, which is the limit. Split it.`);
  }

  const key = (name: string) => name.replace(/^\//, '').toLowerCase();
  const byName = new Map(entries.map((entry) => [key(entry.name), entry]));
  return { entries, find: (name) => byName.get(key(name)) };
}

const STORED_OR_DEFLATED = [0, 8, 9];

function whyUnreadable({ filename, encrypted, compressionMethod }: FileEntry): string {
  if (encrypted) return 'is protected by a password. Save a copy without one.';
  return STORED_OR_DEFLATED.includes(compressionMethod)
    ? `is damaged: "${filename}" does not match its size or checksum. Get a new copy.`
    : `packs "${filename}" by a method other than Deflate. Pack it again as an ordinary ZIP.`;
}

/** Keeps the last few chunks, since the store reads and verifies a whole one for any range. */
class StoredReader extends Reader<undefined> {
  /** What the store threw, which says more than that the archive is damaged. */
  failure: Error | undefined;
  private readonly recent = new Map<number, Promise<Bytes>>();

  constructor(
    private readonly blobs: BlobStore,
    private readonly file: FileValue,
  ) {
    super(undefined);
    this.size = 'text' in file ? new TextEncoder().encode(file.text).length : file.size;
  }

  override async readUint8Array(offset: number, length: number): Promise<Bytes> {
    const end = Math.min(this.size, offset + length);
    const parts = [];
    for (let start = offset - (offset % CHUNK_SIZE); start < end; start += CHUNK_SIZE) {
      const chunk = this.recent.get(start) ?? this.load(start);
      this.recent.delete(start);
      this.recent.set(start, chunk);
      for (const old of [...this.recent.keys()].slice(0, -4)) this.recent.delete(old);
      parts.push((await chunk).subarray(Math.max(0, offset - start), end - start));
    }
    return concat(parts);
  }

  private async load(start: number): Promise<Bytes> {
    const range = { start, end: Math.min(this.size, start + CHUNK_SIZE) };
    const parts = [];
    try {
      for await (const part of readFile(this.blobs, this.file, range)) parts.push(part);
    } catch (error) {
      this.failure = error as Error;
      throw error;
    }
    return concat(parts);
  }
}
