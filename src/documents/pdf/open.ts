import type { FileValue } from '../../blobs/file.ts';
import type { TableContext } from '../../tables/table.ts';
import { DOCUMENT_LIMITS } from '../limits.ts';
import { refuseIfLarge } from '../store.ts';
import { loadLibrary, type Library } from './library.ts';
import { bytesOf, Opening, type Pdf, type PdfSource } from './opening.ts';

/** PDF.js keeps what it has read and parsed, so after this much the file is opened anew. */
const MOST_BYTES = 48_000_000;
const MOST_USES = 32;

/** The files whose passes are under way in this process, by their content. */
const shared = new Map<string, { opening?: Opening; release?: () => void }>();
const keyOf = (file: FileValue) => ('blob' in file ? file.blob : file.text);

/** During `work`, a PDF's index and fonts are not read again for each pass that runs here. */
export async function keepingOpen<Result>(file: FileValue, work: () => Promise<Result>) {
  const key = keyOf(file);
  if (shared.has(key)) return work();
  shared.set(key, {});
  try {
    return await work();
  } finally {
    shared.get(key)?.release?.();
    shared.delete(key);
  }
}

function openingOf(source: PdfSource, library: Library, { blobs }: TableContext): Opening {
  const slot = shared.get(keyOf(source.file));
  const kept = slot?.opening;
  const isSame =
    kept?.source.password === source.password && kept?.source.file.name === source.file.name;
  if (isSame && kept.bytesRead < MOST_BYTES && kept.uses < MOST_USES) return kept;
  const opening = new Opening(source, library, blobs);
  slot?.release?.();
  if (slot) Object.assign(slot, { opening, release: opening.hold() });
  return opening;
}

/** Opens a PDF for the time of `work`. An abort ends the wait, and `work` must then stop by itself. */
export async function withPdf<Result>(
  source: PdfSource,
  context: TableContext,
  work: (pdf: Pdf, library: Library) => Promise<Result>,
): Promise<Result> {
  const { file } = source;
  const { signal } = context;
  if (bytesOf(file) > DOCUMENT_LIMITS.pdfBytes) {
    throw new Error(
      `"${file.name}" is over ${DOCUMENT_LIMITS.pdfBytes / 1e6} MB, the limit for a PDF. Split it into smaller files.`,
    );
  }
  const library = await loadLibrary();
  signal.throwIfAborted();

  const opening = openingOf(source, library, context);
  const working = opening.pdf
    .then((pdf) => {
      refuseIfLarge(file.name, 0, pdf.numPages);
      return work(pdf, library);
    })
    .finally(opening.hold());

  return new Promise((resolve, reject) => {
    const onAbort = () => reject(signal.reason as Error);
    signal.addEventListener('abort', onAbort);
    void Promise.race([working, opening.broken])
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', onAbort));
  });
}
