import { BlockJoiner, codeBlock, heading, paragraph, table } from '../markdown/blocks.ts';
import { escapeText, PAGE_BREAK } from '../markdown/inline.ts';
import {
  endsSentence,
  startsSmall,
  type Block,
  type TextBlock,
  type Typography,
} from './blocks.ts';
import { markerOf } from './lines.ts';

/** No more footnotes than this are looked past for the paragraph above them. */
const MOST_NOTES = 8;
/** Joining copies the text, so one that never ends a sentence would take quadratic time. */
const LONGEST_PARAGRAPH = 20_000;

function goesOn(before: TextBlock, block: TextBlock): boolean {
  if (before.text.length > LONGEST_PARAGRAPH) return false;
  if (Math.abs(before.size - block.size) > 0.3 || before.bold !== block.bold) return false;
  if (endsSentence(before.text) || before.isEntry || markerOf(block.text)) return false;
  return startsSmall(block.text) ? before.text.length > 20 : before.isOpen && before.lineCount > 1;
}

/** Rejoins the paragraphs and tables that the end of a column or page cut in two. */
export function rejoin(
  columns: Block[][],
  headings: Map<Block, number>,
  type: Typography,
): Block[] {
  const blocks: Block[] = [];
  const lastPages = new Map<Block, number>();
  const isText = (block?: Block): block is TextBlock =>
    block?.kind === 'text' && !headings.has(block);
  for (const [first, ...rest] of columns) {
    if (!first) continue;
    const isNote = (block: Block) =>
      isText(first) && isText(block) && block.size < 0.93 * first.size;
    const notes = blocks
      .slice(-MOST_NOTES)
      .reverse()
      .findIndex((block) => !isNote(block));
    const before = notes < 0 ? undefined : blocks.at(-1 - notes);
    const turned = before ? first.page - (lastPages.get(before) ?? before.page) : 0;
    if (
      isText(before) &&
      isText(first) &&
      turned <= 1 &&
      goesOn(before, first) &&
      (notes === 0 || !lastPages.has(before))
    ) {
      before.text = type.words.join(before.text, first.text, PAGE_BREAK.repeat(turned));
      before.isOpen = first.isOpen;
      if (turned > 0) lastPages.set(before, first.page);
      // Footnotes go before the paragraph, so that they stay on their own page.
      blocks.push(...blocks.splice(-1 - notes, 1));
    } else if (
      before?.kind === 'table' &&
      first.kind === 'table' &&
      turned === 1 &&
      before.rows[0]?.length === first.rows[0]?.length
    ) {
      const repeatsHeader = String(before.rows[0]) === String(first.rows[0]);
      const [next = [], ...more] = first.rows.slice(repeatsHeader ? 1 : 0);
      before.rows.push(next.with(0, PAGE_BREAK + (next[0] ?? '')), ...more);
      lastPages.set(before, first.page);
    } else {
      blocks.push(first);
    }
    blocks.push(...rest);
  }
  return blocks;
}

export function* writeBlocks(blocks: Block[], headings: Map<Block, number>, pageCount: number) {
  const joiner = new BlockJoiner();
  /** Where the markers of the open list items stand. */
  let indents: number[] = [];
  let page = 1;

  for (const block of blocks) {
    for (; page < block.page; page++) joiner.pageBreak();
    const level = headings.get(block);
    const marker =
      block.kind === 'text' && !block.isEntry && !level ? markerOf(block.text) : undefined;
    if (!marker) indents = [];

    if (block.kind === 'table') {
      page += block.rows.filter(([cell]) => cell?.startsWith(PAGE_BREAK)).length;
      yield joiner.block(table(block.rows.map((row) => row.map(escapeText))));
    } else if (block.kind === 'code') {
      yield joiner.block(codeBlock(block.text));
    } else {
      const text = escapeText(block.text.slice(marker?.length).replaceAll('\u00ad', ''));
      page += text.split(PAGE_BREAK).length - 1;
      if (marker) {
        // A marker far to the right is in the next column, and not deeper in the list.
        const isOuter = (left: number) =>
          left < block.left - 0.7 * block.size && left > block.left - 12 * block.size;
        indents = [...indents.filter(isOuter), block.left];
        yield joiner.item(indents.length, marker.number, paragraph(text));
      } else {
        yield joiner.block(level ? heading(level, text) : paragraph(text));
      }
    }
  }
  for (; page < pageCount; page++) joiner.pageBreak();
  yield joiner.end();
}
