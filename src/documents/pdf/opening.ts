import { concat } from '../../blobs/chunks.ts';
import { readFile, type FileValue } from '../../blobs/file.ts';
import type { BlobStore } from '../../blobs/store.ts';
import { messageOf } from '../../flow/errors.ts';
import { Unreadable } from '../unreadable.ts';
import type { Library } from './library.ts';

export type Pdf = Awaited<ReturnType<Library['getDocument']>['promise']>;
export type PdfPage = Awaited<ReturnType<Pdf['getPage']>>;

export interface PdfSource {
  file: FileValue;
  password?: string;
}

export const bytesOf = (file: FileValue) =>
  'size' in file ? file.size : new TextEncoder().encode(file.text).length;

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

/** A PDF in PDF.js, which reads only the ranges that it needs, and keeps them until it is closed. */
export class Opening {
  readonly pdf: Promise<Pdf>;
  /** Rejects if the file cannot be read. PDF.js cannot be told that, and would wait for ever. */
  readonly broken: Promise<never>;
  bytesRead = 0;
  uses = 0;
  private users = 0;
  private readonly close: () => Promise<void>;

  constructor(
    readonly source: PdfSource,
    library: Library,
    blobs: BlobStore,
  ) {
    const { file, password } = source;
    const range = new library.PDFDataRangeTransport(bytesOf(file), null);
    const supply = async (start: number, end: number) => {
      this.bytesRead += end - start;
      const parts = [];
      for await (const part of readFile(blobs, file, { start, end })) parts.push(part);
      range.onDataRange(start, concat(parts).slice());
    };
    // One at a time: PDF.js asks for every page's record at once, and each costs a chunk of the store.
    let queue = Promise.resolve();
    this.broken = new Promise((_, reject) => {
      range.requestDataRange = (start, end) => {
        queue = queue.then(() => supply(start, end)).catch(reject);
      };
    });
    this.broken.catch(() => (this.bytesRead = Infinity));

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
    this.close = () => loading.destroy();
    this.pdf = loading.promise.catch((error: unknown) => {
      throw explain(error, source);
    });
  }

  /** It is closed once all holds are released. Closing it under any work raises stray errors. */
  hold(): () => void {
    this.uses++;
    this.users++;
    return () => {
      if (--this.users === 0) this.close().catch(() => undefined);
    };
  }
}
