import { streamOf } from '../../blobs/archive-streams.ts';
import { readFile, type FileValue } from '../../blobs/file.ts';
import { iterate } from '../../blobs/content.ts';
import type { Bytes } from '../../blobs/hash.ts';
import type { TableContext } from '../../tables/table.ts';
import { inPieces } from '../../tables/read/bytes.ts';
import { DOCUMENT_LIMITS } from '../limits.ts';

/** Deflate cannot do better than about 1,032 to 1. */
const SHORTEST_SUSPECT = DOCUMENT_LIMITS.pdfStreamBytes / 1040;
/** Enough to hold a stream's dictionary. */
const LOOK_BACK = 600;
const NEVER_UNPACKED = /\/(?:Image|EmbeddedFile)\b/;

/** Where the long streams are that reading the text may unpack. */
async function* longStreams(file: FileValue, { blobs, signal }: TableContext) {
  let [before, offset] = ['', 0];
  let start: number | undefined;
  for await (const bytes of inPieces(readFile(blobs, file), signal)) {
    // One character for each byte, whichever it is.
    const text = before + new TextDecoder('latin1').decode(bytes);
    for (const { 0: word, index } of text.matchAll(/endstream|stream\r?\n/g)) {
      if (index + word.length <= before.length) continue;
      const at = offset - before.length + index;
      if (word === 'endstream') {
        if (start !== undefined && at - start > SHORTEST_SUSPECT) yield { start, end: at };
        start = undefined;
      } else if (!text.endsWith('end', index)) {
        const keys =
          text
            .slice(Math.max(0, index - LOOK_BACK), index)
            .split(' obj')
            .at(-1) ?? '';
        start = NEVER_UNPACKED.test(keys) ? undefined : at + word.length;
      }
    }
    offset += bytes.length;
    before = text.slice(-LOOK_BACK);
  }
}

async function isTooLarge(packed: AsyncIterable<Bytes>): Promise<boolean> {
  const source = streamOf(packed) as ReadableStream<Bytes>;
  let size = 0;
  try {
    for await (const { length } of iterate(
      source.pipeThrough(new DecompressionStream('deflate')),
    )) {
      if ((size += length) > DOCUMENT_LIMITS.pdfStreamBytes) return true;
    }
  } catch {
    // It is packed in another way, or not at all.
  }
  return false;
}

/** PDF.js unpacks a stream whole and has no limit of its own, so a small file could fill the memory. */
export async function refuseExpansion(file: FileValue, context: TableContext): Promise<void> {
  const { blobs, signal } = context;
  for await (const range of longStreams(file, context)) {
    if (!(await isTooLarge(inPieces(readFile(blobs, file, range), signal, 16 * 1024)))) continue;
    throw new Error(
      `A part of "${file.name}" unpacks to more than ${DOCUMENT_LIMITS.pdfStreamBytes / 1e6} MB, which is the limit. Print it to a new PDF, or send it to a /document/docling step.`,
    );
  }
}
