import type { TableContext } from '../../tables/table.ts';
import { refuseExpansion } from './expansion.ts';
import { withPdf } from './open.ts';
import type { Pdf, PdfSource } from './opening.ts';

export interface Bookmark {
  title: string;
  depth: number;
  page: number;
}

interface OutlineItem {
  title: string;
  dest: string | unknown[] | null;
  items: OutlineItem[];
}

export interface PdfFacts {
  pageCount: number;
  title?: string;
  isEncrypted: boolean;
  bookmarks: Bookmark[];
}

/** What programs write when the author gave no title. */
const NO_TITLE =
  /^\s*(?:untitled.*|about:blank|\(?anonymous\)?|microsoft \w+ - .*|.*\.(?:docx?|pdf|dvi|tex|indd|html?|rtf|odt))?\s*$/i;

async function pageOf(pdf: Pdf, { dest }: OutlineItem): Promise<number> {
  const [target] = ((typeof dest === 'string' ? await pdf.getDestination(dest) : dest) ??
    []) as unknown[];
  const index =
    typeof target === 'number' ? target : pdf.getPageIndex(target as { num: number; gen: number });
  return (await index) + 1;
}

async function* bookmarksIn(
  pdf: Pdf,
  items: OutlineItem[],
  depth: number,
): AsyncGenerator<Bookmark> {
  for (const item of items) {
    const page = await pageOf(pdf, item).catch(() => undefined);
    if (page) yield { title: item.title, depth, page };
    if (depth < 6) yield* bookmarksIn(pdf, item.items, depth + 1);
  }
}

/** Damaged properties or bookmarks only cost the title or some headings. */
export function readFacts(source: PdfSource, context: TableContext): Promise<PdfFacts> {
  return withPdf(source, context, async (pdf) => {
    await refuseExpansion(source.file, context);
    const properties = await pdf.getMetadata().catch(() => undefined);
    const info = (properties?.info ?? {}) as { Title?: string; EncryptFilterName?: string | null };
    const outline = (await pdf.getOutline().catch(() => null)) as OutlineItem[] | null;
    const bookmarks: Bookmark[] = [];
    for await (const bookmark of bookmarksIn(pdf, outline ?? [], 1)) bookmarks.push(bookmark);
    return {
      pageCount: pdf.numPages,
      title: NO_TITLE.test(info.Title ?? '') ? undefined : info.Title,
      isEncrypted: Boolean(info.EncryptFilterName),
      bookmarks,
    };
  });
}
