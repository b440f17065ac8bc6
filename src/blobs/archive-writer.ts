import { streamOf, written, ZipWriter } from './archive-streams.ts';
import { cutIntoChunks } from './chunks.ts';
import type { Bytes } from './hash.ts';

export interface NewEntry {
  /** Written as given, so it must be safe and unique already. */
  name: string;
  /** A string is written as UTF-8. */
  content: string | Uint8Array | AsyncIterable<Uint8Array>;
  /** Needed only for an entry of about 4 GB or more, which must be marked as Zip64 beforehand. */
  size?: number;
}

const ZIP64_FROM = 4_000_000_000;
/** 1 January 1980, 00:00, as MS-DOS wrote it: the same in every time zone. */
const FIRST_DATE = 0x0021_0000;

/**
 * A ZIP archive of the entries, each taken when the one before it has been read. The same entries
 * give the same bytes on one platform. Zip64 is used only where needed, since Excel dislikes it.
 */
export function writeArchive(
  entries: Iterable<NewEntry> | AsyncIterable<NewEntry>,
): AsyncGenerator<Bytes> {
  return written(async (writable) => {
    // With no level set, the platform's own Deflate is used, which is several times quicker.
    const zip = new ZipWriter(writable, {
      rawLastModDate: FIRST_DATE,
      extendedTimestamp: false,
      dataDescriptorSignature: true,
    });
    for await (const { name, content, size = 0 } of entries) {
      const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
      const pieces = cutIntoChunks(bytes instanceof Uint8Array ? [bytes] : bytes, 64 * 1024);
      await zip.add(name, streamOf(pieces), { zip64: size >= ZIP64_FROM });
    }
    await zip.close();
  });
}
