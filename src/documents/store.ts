import { storeFile } from '../blobs/file.ts';
import type { TableContext } from '../tables/table.ts';
import { counted } from '../tables/wording.ts';
import type { DocumentHandle } from './handle.ts';
import { DOCUMENT_LIMITS } from './limits.ts';
import { PAGE_BREAK } from './markdown/inline.ts';
import { listPages, PAGE_INDEX_VERSION, type PageIndex } from './pages.ts';

/** What a converter makes. */
export interface Draft {
  /** In pieces of whole lines, with `PAGE_BREAK` wherever a page ends. */
  markdown: Iterable<string>;
  title?: string;
  /** Its pages count even if it has only one. */
  isPaged?: boolean;
  unreadPages?: number[];
  /** It shows something, but has no text at all. */
  isScanned?: boolean;
  isEncrypted?: boolean;
}

export const titleOf = ({ title }: Draft) => title?.trim().slice(0, 300).toWellFormed() || null;

/** The `## ` or `| ` before a page's first word is on that page too. */
const MARKUP_BEFORE_BREAK = /^((?:[ >#*|`~[-]|\d+\. ){1,40})(\f+)/gm;

export async function storeDocument(
  sourceName: string,
  draft: Draft,
  { blobs, signal, log }: TableContext,
): Promise<DocumentHandle> {
  const starts = [0];
  // eslint-disable-next-line @typescript-eslint/require-await -- the store takes no plain iterable
  async function* encoded() {
    let [characters, size] = [0, 0];
    for (const piece of draft.markdown) {
      signal.throwIfAborted();
      const parts = piece.replace(MARKUP_BEFORE_BREAK, '$2$1').split(PAGE_BREAK);
      for (const [index, part] of parts.entries()) {
        if (index > 0) starts.push(characters);
        characters += part.length;
      }
      const bytes = new TextEncoder().encode(parts.join(''));
      size += bytes.length;
      refuseIfLarge(sourceName, size, starts.length);
      yield bytes;
    }
  }

  const name = `${sourceName.replace(/(?<=.)\.[a-z\d]{1,8}$/i, '')}.md`;
  const file = await storeFile(blobs, name, encoded());
  const { isPaged = starts.length > 1, unreadPages = [] } = draft;
  const index: PageIndex = { version: PAGE_INDEX_VERSION, starts: isPaged ? starts : [] };
  if (unreadPages.length > 0) log(`No text could be read on ${listPages(unreadPages)}.`);
  return {
    ...file,
    title: titleOf(draft),
    pageCount: isPaged ? starts.length : null,
    unreadPages,
    pageIndex: { blob: (await blobs.putJson(index)).id },
  };
}

export function refuseIfLarge(name: string, markdownBytes: number, pages: number): void {
  if (pages > DOCUMENT_LIMITS.pages) {
    throw new Error(
      `"${name}" has more than ${counted(DOCUMENT_LIMITS.pages, 'page')}. Split it into smaller files.`,
    );
  }
  if (markdownBytes > DOCUMENT_LIMITS.markdownBytes) {
    throw new Error(
      `"${name}" makes more than ${DOCUMENT_LIMITS.markdownBytes / 1e6} MB of Markdown. Split it into smaller files.`,
    );
  }
}
