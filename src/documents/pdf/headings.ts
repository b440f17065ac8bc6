import {
  endsSentence,
  startsSmall,
  type Block,
  type TextBlock,
  type Typography,
} from './blocks.ts';
import type { Bookmark } from './facts.ts';
import { least, Tally } from './page.ts';

const NUMBERING =
  /^(?:(?:chapter|appendix|part|section) )?(?:\d+|[A-Z]|[IVX]+)(?:[.-][\dA-Z]+)*[.:)]? /i;
const LABEL = /^(?:chapter|part|appendix) (?:\d+|[A-Z]|[IVX]+)$/i;
const CAPTION = /^(?:fig(?:ure|\.)|table|listing) ?[\dIVX]/i;

const lettersOf = (text: string) =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** For each page, finds the depth of the bookmark that a text is the heading of. */
export function bookmarkFinder(bookmarks: Bookmark[]) {
  const depths = new Map<string, number>();
  for (const { title, page, depth } of bookmarks) depths.set(`${page} ${lettersOf(title)}`, depth);
  return (page: number) => (text: string) =>
    depths.size === 0 || text.length > 300
      ? undefined
      : (depths.get(`${page} ${lettersOf(text)}`) ??
        depths.get(`${page} ${lettersOf(text.replace(NUMBERING, ''))}`));
}

function looksLikeHeading(block: TextBlock, type: Typography): boolean {
  const { text, size, bold, lineCount, isEntry, depth } = block;
  if (isEntry || !/\p{L}.*[\p{L}\d]/u.test(text.slice(0, 300)) || /^[•◦▪●]/.test(text))
    return false;
  const standsOut = size > 1.12 * type.size || (bold && !type.isBold);
  if (depth !== undefined) return standsOut || !(startsSmall(text) || endsSentence(text));
  if (!standsOut || CAPTION.test(text)) return false;
  if (size > 1.12 * type.size)
    return lineCount <= 3 && text.length <= (endsSentence(text) ? 100 : 200);
  return (
    size > 0.88 * type.size && lineCount <= 2 && text.length <= 100 && !/[.,;:]$|\n|=/.test(text)
  );
}

/** Larger type ranks first, then bold. */
const rankOf = ({ size, bold }: TextBlock) => Math.round(size * 2) + (bold ? 0.5 : 0);
/** 1 for `2.3`, and 2 for `2.3.1`. */
const dotsOf = ({ text }: TextBlock) =>
  /^(?:\d+|[A-Z](?=\.\d))((?:\.\d+)*)\.? /.exec(text)?.[1]?.match(/\./g)?.length ?? 0;

/** Books set `Chapter 2` on a line above its title. Makes one block of the two. */
export function withLabelsJoined(blocks: Block[]): Block[] {
  return blocks.filter((label, at) => {
    const title = blocks[at + 1];
    if (label.kind !== 'text' || title?.kind !== 'text' || !LABEL.test(label.text)) return true;
    if (
      title.size <= label.size ||
      title.lineCount > 2 ||
      title.bold !== label.bold ||
      endsSentence(title.text)
    )
      return true;
    title.text = `${label.text} ${title.text}`;
    return false;
  });
}

/** The level of each heading. A style has the same level on every page. */
export function headingLevels(blocks: Block[], type: Typography): Map<Block, number> {
  const styles = new Map<number, TextBlock[]>();
  const leadsText = new Set<Block>();
  for (const [index, block] of blocks.entries()) {
    const next = blocks[index + 1];
    if (block.kind !== 'text' || !looksLikeHeading(block, type)) continue;
    const alike = styles.get(rankOf(block)) ?? [];
    alike.push(block);
    styles.set(rankOf(block), alike);
    if (next && (next.kind !== 'text' || Math.abs(next.size - type.size) < 0.3))
      leadsText.add(block);
  }

  const levels = new Map<Block, number>();
  const hasMorePages = (blocks.at(-1)?.page ?? 1) > 1;
  const hasBookmarks = [...styles.values()].flat().some(({ depth }) => depth !== undefined);
  let level = 0;
  /** How far the bookmarks' top level lies below the title. */
  let shift: number | undefined;
  for (const [, headings] of [...styles].sort((a, b) => b[0] - a[0])) {
    const depths = new Tally<number>();
    for (const { depth } of headings) if (depth !== undefined) depths.add(depth);
    // Authors and dates on a title page are large too, but have no text under them.
    const isByline = headings.every(
      (block) => block.page === 1 && (hasBookmarks || (!block.bold && !leadsText.has(block))),
    );
    if (level > 0 && hasMorePages && isByline && depths.size === 0) continue;

    const top = least([...depths.keys()]);
    if (depths.size > 0) shift ??= Math.max(0, Math.min(level, 1) + 1 - top);
    const offset = shift ?? 0;
    level = depths.size > 0 ? (depths.commonest ?? top) + offset : level + 1;
    const dots = least(headings.map(dotsOf).filter((count) => count > 0));
    const hasPlainNumbers = headings.some(
      (block) => dotsOf(block) === 0 && /^\d+\.? /.test(block.text),
    );
    for (const block of headings) {
      const deeper = Math.max(0, dotsOf(block) - (hasPlainNumbers ? 0 : dots));
      levels.set(block, block.depth === undefined ? level + deeper : block.depth + offset);
    }
  }
  return levels;
}
