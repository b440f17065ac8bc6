import { concat } from '../../blobs/chunks.ts';
import { readFile, type FileValue } from '../../blobs/file.ts';
import type { Encoding } from '../choices.ts';
import { LIMITS } from '../limits.ts';
import type { TableContext } from '../table.ts';
import { counted, quoted } from '../wording.ts';
import { detectEncoding, HEAD_BYTES } from './encoding.ts';

/** Small enough that what is parsed from one piece is collected as young garbage. */
const PIECE_BYTES = 64 * 1024;
const SAMPLE_CHARACTERS = 64 * 1024;

export interface TextFile {
  name: string;
  encoding: Encoding;
  /** The start of the text, for detection. It is the whole text if `isShort`. */
  sample: string;
  isShort: boolean;
  /** The text from its start, without a byte-order mark. May be called again. */
  pieces: () => AsyncIterable<string>;
}

export async function openText(
  file: FileValue,
  chosen: Encoding | undefined,
  { blobs, signal }: TableContext,
): Promise<TextFile> {
  let head = new Uint8Array();
  for await (const bytes of readFile(blobs, file)) {
    head = concat([head, bytes.subarray(0, HEAD_BYTES - head.length)]);
    if (head.length === HEAD_BYTES) break;
  }
  const encoding = detectEncoding(file.name, head, 'text' in file ? 'utf-8' : chosen);

  async function* decode(fatal: boolean): AsyncGenerator<string | undefined> {
    const decoder = new TextDecoder(encoding, { fatal });
    for await (const bytes of readFile(blobs, file)) {
      for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
        signal.throwIfAborted();
        yield tryDecoding(decoder, bytes.subarray(at, at + PIECE_BYTES));
      }
    }
    yield tryDecoding(decoder);
  }

  async function* pieces() {
    for await (const piece of decode(true)) {
      if (piece !== undefined) yield piece;
      else throw await encodingError(file.name, encoding, decode(false));
    }
  }

  let sample = '';
  for await (const piece of pieces()) {
    sample += piece;
    if (sample.length > SAMPLE_CHARACTERS) break;
  }
  const isShort = sample.length <= SAMPLE_CHARACTERS;
  return { name: file.name, encoding, sample: sample.slice(0, SAMPLE_CHARACTERS), isShort, pieces };
}

/** Undefined for bytes that are not valid. Without bytes, ends the stream. */
function tryDecoding(decoder: TextDecoder, bytes?: Uint8Array): string | undefined {
  try {
    return decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    return undefined;
  }
}

/** A strict decoder does not say where it failed, so a lenient one goes over the text again. */
async function encodingError(
  name: string,
  encoding: Encoding,
  lenient: AsyncIterable<string | undefined>,
): Promise<Error> {
  let line = 1;
  let excerpt = '';
  for await (const piece of lenient) {
    const lines = (piece ?? '').split('\n');
    const bad = lines.find((text) => text.includes('\ufffd'));
    line += bad === undefined ? lines.length - 1 : lines.indexOf(bad);
    if (bad === undefined) continue;
    excerpt = bad.slice(Math.max(0, bad.indexOf('\ufffd') - 25)).trim();
    break;
  }
  return new Error(
    `Line ${line} of "${name}" is not valid ${encoding}: ${quoted(excerpt)}. Set "encoding" to the one it was saved in (windows-1252 for Excel in Western Europe and the Americas), or save it as UTF-8.`,
  );
}

/** The whole file as one string. */
export async function readText(
  file: FileValue,
  chosen: Encoding | undefined,
  context: TableContext,
): Promise<string> {
  if ('size' in file && file.size > LIMITS.textBytes) {
    throw new Error(
      `"${file.name}" has ${counted(file.size, 'byte')}, and at most ${counted(LIMITS.textBytes, 'byte')} can be read as one text. Split it, or use /table/read if it is a table.`,
    );
  }
  const { encoding, pieces } = await openText(file, chosen, context);
  let text = '';
  for await (const piece of pieces()) text += piece;
  context.log(`Read as ${encoding}.`);
  return text;
}
