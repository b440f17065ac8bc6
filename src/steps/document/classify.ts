import { PAGE_BREAK } from '../../documents/markdown/inline.ts';
import { listPages } from '../../documents/pages.ts';
import { titleOf, type Draft } from '../../documents/store.ts';
import { Unreadable } from '../../documents/unreadable.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { draftOf, kindOfSource } from './convert.ts';
import type { Source } from './inputs.ts';

/** With less than this share of its pages unread, such as a cover, a document is not worth OCR. */
const WORTH_OCR = 0.1;

/** For each page, whether the Markdown has anything on it. */
function filledPages({ markdown }: Draft): boolean[] {
  const pages = [false];
  for (const piece of markdown) {
    for (const [index, part] of piece.split(PAGE_BREAK).entries()) {
      if (index > 0) pages.push(false);
      if (part.trim() !== '') pages[pages.length - 1] = true;
    }
  }
  return pages;
}

function verdictOn(draft: Draft) {
  const { unreadPages = [], isEncrypted = false } = draft;
  const filled = filledPages(draft);
  const isPaged = draft.isPaged ?? filled.length > 1;
  const unread = new Set(unreadPages);
  const textPages = [...filled.keys()]
    .filter((at) => isPaged && filled[at] && !unread.has(at + 1))
    .map((at) => at + 1);
  const scanned = draft.isScanned === true || (unread.size > 0 && textPages.length === 0);
  const partlyScanned = !scanned && unread.size > 0;
  const needsOcr = scanned || unread.size >= WORTH_OCR * filled.length;
  const partly = partlyScanned
    ? `It has no text on ${listPages(unreadPages)}.`
    : 'Its text can be read.';
  return {
    recommendation: needsOcr ? 'ocr' : 'convert',
    reason: scanned ? 'It has no text.' : partly,
    title: titleOf(draft),
    pageCount: isPaged ? filled.length : null,
    scanned,
    partlyScanned,
    encrypted: isEncrypted,
    textPages,
    unreadPages,
  };
}

/** Reads the file as converting would, so that the two never disagree. */
async function inspect(source: Source, context: StepContext) {
  const found = await kindOfSource(source, context);
  const unopened = {
    kind: found.kind,
    recommendation: 'unsupported',
    reason: '',
    title: null,
    pageCount: null,
    scanned: false,
    partlyScanned: false,
    encrypted: false,
    textPages: [],
    unreadPages: [],
  };
  if (found.kind === 'other') {
    return { ...unopened, reason: `It is ${found.what}.`, encrypted: found.isEncrypted ?? false };
  }
  if (found.kind === 'image') {
    return { ...unopened, recommendation: 'ocr', reason: 'It is a picture.', scanned: true };
  }
  try {
    return { kind: found.kind, ...verdictOn(await draftOf(found.kind, source, context)) };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const locked = error.reason === 'locked' && { recommendation: 'password', encrypted: true };
    return { ...unopened, reason: error.message, ...locked };
  }
}

export const classify = async (source: Source, context: StepContext) => ({
  ...(await inspect(source, context)),
  file: source.file,
});
