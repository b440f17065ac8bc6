import type { FileValue } from '../../blobs/file.ts';
import type { Encoding } from '../choices.ts';
import { LIMITS } from '../limits.ts';
import type { TableContext } from '../table.ts';
import { counted } from '../wording.ts';
import { firstBytes, openBytes } from './bytes.ts';
import { detectEncoding, HEAD_BYTES } from './encoding.ts';
import { logLine, type Note } from './findings.ts';
import { encodingError, findCodePage, type Guess } from './not-unicode.ts';

const SAMPLE_CHARACTERS = 64 * 1024;

export interface TextFile {
  name: string;
  /** It may change while the text is read: nothing tells a code page from UTF-8 before an accent. */
  readonly encoding: Encoding;
  /** What there is to say of an encoding that was told from the words. */
  readonly guess: Note | undefined;
  isGzipped: boolean;
  /** The start of the text, for detection. It is the whole text if `isShort`. */
  sample: string;
  isShort: boolean;
  /** The text from its start, without a byte-order mark. May be called again. */
  pieces: () => AsyncIterable<string>;
}

export async function openText(
  file: FileValue,
  chosen: Encoding | undefined,
  context: TableContext,
): Promise<TextFile> {
  const bytes = await openBytes(file, context);
  const head = await firstBytes(bytes.pieces(), HEAD_BYTES);
  const known = detectEncoding(file.name, head, 'text' in file ? 'utf-8' : chosen);
  let found: Guess | undefined;
  const encoding = () => known ?? found?.encoding ?? 'utf-8';

  async function* decode(fatal: boolean): AsyncGenerator<string | undefined> {
    const decoder = new TextDecoder(encoding(), { fatal });
    for await (const piece of bytes.pieces()) yield tryDecoding(decoder, piece);
    yield tryDecoding(decoder);
  }

  /** What came before the first accent is ASCII, so a code page can take over from there. */
  async function* pieces(skipped = 0): AsyncGenerator<string> {
    const mayBeCodePage = !(known ?? found);
    let decoded = 0;
    for await (const piece of decode(true)) {
      if (piece === undefined) {
        const page = mayBeCodePage && (await findCodePage(file.name, bytes.pieces(), decoded));
        if (!page) throw await encodingError(file.name, encoding(), decode(false), mayBeCodePage);
        found = page;
        yield* pieces(decoded);
        return;
      }
      yield piece.slice(Math.max(0, skipped - decoded));
      decoded += piece.length;
    }
  }

  let sample = '';
  for await (const piece of pieces()) {
    sample += piece;
    if (sample.length > SAMPLE_CHARACTERS) break;
  }
  return {
    name: file.name,
    get encoding() {
      return encoding();
    },
    get guess() {
      return found?.note;
    },
    isGzipped: bytes.isGzipped,
    sample: sample.slice(0, SAMPLE_CHARACTERS),
    isShort: sample.length <= SAMPLE_CHARACTERS,
    pieces: () => pieces(),
  };
}

/** Undefined for bytes that are not valid. Without bytes, ends the stream. */
function tryDecoding(decoder: TextDecoder, bytes?: Uint8Array): string | undefined {
  try {
    return decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    return undefined;
  }
}

/** The whole file as one string. */
export async function readText(
  file: FileValue,
  chosen: Encoding | undefined,
  context: TableContext,
): Promise<string> {
  const tooLong = (has: string) =>
    new Error(
      `"${file.name}" ${has}, and at most ${counted(LIMITS.textBytes, 'byte')} can be read as one text. Split it, or use /table/read if it is a table.`,
    );
  if ('size' in file && file.size > LIMITS.textBytes) {
    throw tooLong(`has ${counted(file.size, 'byte')}`);
  }
  const opened = await openText(file, chosen, context);
  let text = '';
  for await (const piece of opened.pieces()) {
    text += piece;
    if (opened.isGzipped && text.length > LIMITS.textBytes) throw tooLong('unpacks to too much');
  }
  context.log(opened.guess ? logLine(opened.guess) : `Read as ${opened.encoding}.`);
  return text;
}
