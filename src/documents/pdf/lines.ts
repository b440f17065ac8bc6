import { most, type Piece, type Row } from './page.ts';
import { isRightToLeft } from './pieces.ts';

export interface Line extends Omit<Piece, 'turn'> {
  /** More than one if wide gaps part it, as in a table. */
  cells: Piece[];
  /** It leads to a page number, as in a table of contents. */
  isEntry: boolean;
}

const BULLET = /^(?:[•◦▪▫‣●○■□◆❖➢➤►✓\uf000-\uf0ff] ?|[-–*·] )(?=\S)/;
const NUMBER = /^(\d{1,3})[.)] (?=\S)/;
const LABEL = /^(?:\(?(?:[a-z]|[ivx]{1,4})\)|\(\d{1,2}\)|[a-z]\.|\[\d{1,3}\]) (?=\S)/;
const LEADER = /(?: ?\.){5,} ?(?=[\divxlc]+(?:, ?\d+)*$)/;

/** How a line begins a list item. A label such as `(a)` has no like in Markdown, and stays text. */
export function markerOf(
  text: string,
): { length: number; number?: number; isSure: boolean } | undefined {
  const [bullet] = BULLET.exec(text) ?? [];
  if (bullet) return { length: bullet.length, isSure: !/[-–*·]/.test(bullet) };
  const [numbered, digits] = NUMBER.exec(text) ?? [];
  if (numbered) return { length: numbered.length, number: Number(digits), isSure: false };
  return LABEL.test(text) ? { length: 0, isSure: false } : undefined;
}

/** A marker belongs to the words after it, however far they are indented. */
function cellsOf(pieces: Piece[]): Piece[] {
  const [first, second, ...rest] = pieces;
  if (!first || !second || first.text.length > 6) return pieces;
  // Word draws the bullets of its second level as the letter.
  const marker = first.text === 'o' && first.mono && !second.mono ? '◦' : first.text;
  if (marker.includes(' ') || !markerOf(`${marker} x`)) return pieces;
  return [{ ...second, text: `${marker} ${second.text}`, left: first.left }, ...rest];
}

export function lineOf({ pieces, baseline, size }: Row): Line {
  const cells = cellsOf(pieces);
  const texts = cells.map(({ text }) => text);
  const text = (isRightToLeft(texts.join('')) ? texts.reverse() : texts).join(' ');
  const isEntry = text.length < 500 && LEADER.test(text);
  return {
    text: isEntry ? text.replace(LEADER, ' … ') : text,
    left: cells[0]?.left ?? 0,
    right: most(cells.map(({ right }) => right)),
    baseline,
    size,
    bold: cells.every(({ bold }) => bold),
    mono: cells.every(({ mono }) => mono),
    cells,
    isEntry,
  };
}
