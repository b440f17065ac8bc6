import type { TableContext } from '../../tables/table.ts';
import { quoted } from '../../tables/wording.ts';
import { listPages } from '../pages.ts';
import { refuseIfLarge, type Draft } from '../store.ts';
import { blocksOf, type Block, type Typography } from './blocks.ts';
import { regionsOf } from './columns.ts';
import type { PdfFacts } from './facts.ts';
import { bookmarkFinder, headingLevels, withLabelsJoined } from './headings.ts';
import { lineOf } from './lines.ts';
import { Margins } from './margins.ts';
import { Tally, type Page } from './page.ts';
import { Words } from './words.ts';
import { rejoin, writeBlocks } from './write.ts';

/** The pages in order. May be called again, so that they need not be held. */
export type Pages = () => AsyncIterable<Page>;

async function survey(name: string, pages: Pages) {
  const [sizes, monoSizes, leadings] = [
    new Tally<number>(),
    new Tally<number>(),
    new Tally<number>(),
  ];
  const [margins, words] = [new Margins(), new Words()];
  let [characters, bold, mono] = [0, 0, 0];
  for await (const page of pages()) {
    margins.survey(page);
    for (const [index, piece] of page.pieces.entries()) {
      const { text, size, baseline } = piece;
      words.learn(text);
      (piece.mono ? monoSizes : sizes).add(size, text.length);
      characters += text.length;
      if (piece.bold) bold += text.length;
      if (piece.mono) mono += text.length;
      const above = page.pieces[index - 1];
      const step = above?.size === size ? (baseline - above.baseline) / size : 0;
      // Only a line that runs on shows the spacing within a paragraph.
      if (step > 0.9 && step < 2.6 && /^[\p{Ll}\p{Lo}]/u.test(text))
        leadings.add(Math.round(step * 20) / 20);
    }
    refuseIfLarge(name, characters, page.number);
  }
  const isMono = mono > 0.9 * characters;
  const size = (isMono ? monoSizes : sizes).commonest ?? 10;
  const type: Typography = {
    size,
    leading: leadings.commonest ?? 1.3,
    isBold: bold > 0.7 * characters,
    isMono,
    words,
  };
  return { type, margins };
}

/** Sizes, spacing and running headers are judged over all pages before any page is laid out. */
export async function convertPdf(
  name: string,
  facts: PdfFacts,
  pages: Pages,
  { log }: TableContext,
): Promise<Draft> {
  const { type, margins } = await survey(name, pages);
  const running = margins.decide(type.size);
  const bookmarksOn = bookmarkFinder(facts.bookmarks);
  const columns: Block[][] = [];
  const [unreadPages, blankPages]: [number[], number[]] = [[], []];

  for await (const whole of pages()) {
    const { number: page, pieces, asides, isUnread } = margins.without(whole);
    if (isUnread) unreadPages.push(page);
    else if (whole.pieces.length === 0) blankPages.push(page);
    const look = { left: 0, size: 0, bold: false, lineCount: 1, isEntry: false, isOpen: false };
    for (const rows of regionsOf(pieces))
      columns.push(withLabelsJoined(blocksOf(rows.map(lineOf), page, type, bookmarksOn(page))));
    for (const text of asides) columns.push([{ kind: 'text', page, text, ...look }]);
  }
  // PDF.js gives the same for a page whose content is damaged, so this must not go unsaid.
  if (blankPages.length > 0) log(`Nothing is on ${listPages(blankPages)}.`);
  if (running.length > 0)
    log(`Left out as headers and footers: ${running.slice(0, 6).map(quoted).join(', ')}.`);

  const headings = headingLevels(columns.flat(), type);
  const blocks = rejoin(columns, headings, type);
  const first = blocks.find((block) => headings.get(block) === 1);
  return {
    markdown: writeBlocks(blocks, headings, facts.pageCount),
    title: facts.title ?? (first?.kind === 'text' ? first.text.replaceAll('\n', ' ') : undefined),
    isPaged: true,
    unreadPages,
    isScanned: columns.length === 0,
    isEncrypted: facts.isEncrypted,
  };
}
