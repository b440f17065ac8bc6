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
const PIECE = 64 * 1024;
/** Deflate in JavaScript gives the same bytes everywhere. The platform's own is far quicker. */
const PORTABLE_BYTES = 2_000_000;

/** The same pieces, and how many bytes they have. It counts no further than just past `most`. */
async function measured(source: AsyncGenerator<Uint8Array>, most: number) {
  const head: Uint8Array[] = [];
  let length = 0;
  while (length <= most) {
    const next = await source.next();
    if (next.done) break;
    head.push(next.value);
    length += next.value.length;
  }
  async function* pieces() {
    try {
      yield* head.splice(0);
      yield* source;
    } finally {
      await source.return(undefined);
    }
  }
  return { length, pieces: pieces() };
}

/**
 * A ZIP archive of the entries, each taken when the one before it has been read. The same entries
 * give the same bytes on one platform, and up to 2 MB of them on all. Zip64 is used only where
 * needed, since Excel dislikes it.
 */
export function writeArchive(
  entries: Iterable<NewEntry> | AsyncIterable<NewEntry>,
): AsyncGenerator<Bytes> {
  return written(async (writable) => {
    const zip = new ZipWriter(writable, {
      rawLastModDate: FIRST_DATE,
      extendedTimestamp: false,
      dataDescriptorSignature: true,
    });
    let portable = PORTABLE_BYTES;
    for await (const { name, content, size = 0 } of entries) {
      const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
      const source = cutIntoChunks(bytes instanceof Uint8Array ? [bytes] : bytes, PIECE);
      const { length, pieces } = await measured(source, portable);
      portable -= length;
      await zip.add(name, streamOf(pieces), {
        zip64: size >= ZIP64_FROM,
        useCompressionStream: portable < 0,
      });
    }
    await zip.close();
  });
}
