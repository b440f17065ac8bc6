import { concat } from '../../blobs/chunks.ts';
import { readFile, type FileValue } from '../../blobs/file.ts';
import { messageOf } from '../../flow/errors.ts';
import type { TableContext } from '../../tables/table.ts';
import { DOCUMENT_LIMITS } from '../limits.ts';
import { refuseIfLarge } from '../store.ts';
import { Unreadable } from '../unreadable.ts';
import { loadLibrary, type Library } from './library.ts';

export type Pdf = Awaited<ReturnType<Library['getDocument']>['promise']>;
export type PdfPage = Awaited<ReturnType<Pdf['getPage']>>;

export interface PdfSource {
  file: FileValue;
  password?: string;
}

/** Stands in for the network, from which PDF.js would fetch fonts and character maps. */
class BundledData {
  async fetch({ kind, filename }: { kind: string; filename: string }): Promise<Uint8Array> {
    if (kind !== 'cMapUrl') throw new Error('Reading text needs no font files.');
    return (await import('./character-maps.ts')).characterMap(filename);
  }
}

function explain(error: unknown, { file, password }: PdfSource): Error {
  if (error instanceof Error && error.name === 'PasswordException') {
    const advice = password ? 'the one given is wrong' : 'none was given. Set "password"';
    return new Unreadable('locked', `"${file.name}" needs a password, and ${advice}.`);
  }
  return new Unreadable(
    'damaged',
    `"${file.name}" is a damaged PDF (${messageOf(error).replace(/\.$/, '')}). Download or export it again.`,
  );
}

/** Opens a PDF for the time of `work`, reading only those ranges of the file that it needs. */
export async function withPdf<Result>(
  source: PdfSource,
  { blobs, signal }: TableContext,
  work: (pdf: Pdf, library: Library) => Promise<Result>,
): Promise<Result> {
  const { file, password } = source;
  const size = 'size' in file ? file.size : new TextEncoder().encode(file.text).length;
  if (size > DOCUMENT_LIMITS.pdfBytes) {
    throw new Error(
      `"${file.name}" is over ${DOCUMENT_LIMITS.pdfBytes / 1e6} MB, the limit for a PDF. Split it into smaller files.`,
    );
  }
  const library = await loadLibrary();
  signal.throwIfAborted();

  // PDF.js cannot be told that a read failed, and would wait for ever.
  let giveUp: (reason: unknown) => void = () => undefined;
  const givenUp = new Promise<never>((_, reject) => (giveUp = reject));
  const onAbort = () => giveUp(signal.reason);
  const range = new library.PDFDataRangeTransport(size, null);
  const supply = async (start: number, end: number) => {
    const parts = [];
    for await (const part of readFile(blobs, file, { start, end })) parts.push(part);
    range.onDataRange(start, concat(parts).slice());
  };
  range.requestDataRange = (start, end) => void supply(start, end).catch(giveUp);

  const loading = library.getDocument({
    range,
    password,
    disableAutoFetch: true,
    disableStream: true,
    BinaryDataFactory: BundledData,
    // These differ between Node and a browser unless they are set.
    useWorkerFetch: false,
    useSystemFonts: false,
    disableFontFace: true,
    isOffscreenCanvasSupported: false,
    isImageDecoderSupported: false,
    useWasm: false,
    // Gives the fonts' names.
    fontExtraProperties: true,
    // No picture is ever decoded.
    maxImageSize: 0,
    verbosity: library.VerbosityLevel.ERRORS,
  });
  async function opened() {
    const pdf = await loading.promise.catch((error: unknown) => {
      throw explain(error, source);
    });
    refuseIfLarge(file.name, 0, pdf.numPages);
    return work(pdf, library);
  }

  signal.addEventListener('abort', onAbort);
  try {
    // Closing it under work that is still going would raise errors that nobody can catch.
    return await Promise.race([opened().finally(() => loading.destroy()), givenUp]);
  } finally {
    signal.removeEventListener('abort', onAbort);
  }
}
