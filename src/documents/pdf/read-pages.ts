import type { TableContext } from '../../tables/table.ts';
import { withPdf } from './open.ts';
import type { PdfSource } from './opening.ts';
import { PAGES_VERSION, type Page, type StoredPages } from './page.ts';
import { PageReader } from './read-page.ts';

/** Stores the placed text of some pages. It needs nothing from other pages, so passes can spread. */
export function storePages(source: PdfSource, first: number, last: number, context: TableContext) {
  return withPdf(source, context, async (pdf, { OPS }) => {
    const reader = new PageReader(pdf, OPS);
    const pages: Page[] = [];
    for (let number = first; number <= Math.min(last, pdf.numPages); number++) {
      await context.nextTurn?.();
      context.signal.throwIfAborted();
      pages.push(await reader.read(number));
    }
    // Pages that were cut off look unread, and must not be stored as such.
    context.signal.throwIfAborted();
    const stored: StoredPages = { version: PAGES_VERSION, pages };
    return { blob: (await context.blobs.putJson(stored)).id };
  });
}
