import { rowsOf, type Page, type Piece, type Row } from './page.ts';

/** The share of a page's height, at its top and bottom, where headers and footers can be. */
const MARGIN = 0.15;
const MARGIN_OF_NUMBERS = 0.22;
const PAGE_NUMBER =
  /^(?:page |p\. ?|seite |página )?(?:[-–—] ?(?=\w+ ?[-–—]$))?(\d{1,5}|[ivx]{1,6})(?: ?[-–—]| ?(?:of|\/|von|de|sur) ?\d+)?$/i;
/** Front matter puts a book's own numbers this far out of step with the file's. */
const OUT_OF_STEP = 50;

/** A row that may be a header or footer. */
export interface OuterRow extends Row {
  page: number;
  /** From the nearer edge. */
  distance: number;
  /** Names its place, for comparing pages. */
  slot: string;
}

export const isPageNumber = ({ text }: Piece) => PAGE_NUMBER.test(text);

/** The forms in which a piece may come again: as it is, or with a number that follows the page's. */
export function formsOf({ text }: Piece, page: number): string[] {
  const own = PAGE_NUMBER.exec(text)?.[1];
  if (own) return [/\d/.test(own) ? `#${Number(own) - page}` : '#roman'];
  const numbered = [...text.slice(0, 300).matchAll(/\d+/g)]
    .filter(([digits]) => Math.abs(Number(digits) - page) <= OUT_OF_STEP)
    .map(
      ({ 0: digits, index }) =>
        `${text.slice(0, index)}#${Number(digits) - page}#${text.slice(index + digits.length)}`,
    );
  return [text, ...numbered];
}

function fromEdge(page: Page, rows: OuterRow[]): OuterRow[] {
  const isNumber = ({ pieces }: Row) => pieces.every(isPageNumber);
  const isOuter = (row: OuterRow) =>
    row.distance < page.height * (isNumber(row) ? MARGIN_OF_NUMBERS : MARGIN);
  const last = rows.slice(0, 3).findLastIndex((row, at) => {
    const [inner, next] = rows.slice(at + 1, at + 3);
    if (!isOuter(row)) return false;
    if (!inner) return page.isUnread || isNumber(row);
    const gap = inner.distance - row.distance;
    // Roomy lines, and the rows of a table, are all as far apart.
    const isEven = Math.abs((next?.distance ?? Infinity) - inner.distance - gap) < 0.15 * gap;
    return (
      gap > 1.9 * row.size &&
      !(isEven && row.pieces.length === inner.pieces.length && row.size === inner.size)
    );
  });
  return rows.slice(0, last + 1).filter(isOuter);
}

/** The outermost rows, if a gap sets them apart from the rest. */
export function outerRows(page: Page): OuterRow[] {
  const rows = rowsOf(page.pieces);
  const placed = (row: Row, side: string, distance: number) => ({
    ...row,
    page: page.number,
    distance,
    slot: `${side} ${Math.round(distance / 5)}`,
  });
  return [
    rows.slice(0, 5).map((row) => placed(row, 'top', row.baseline)),
    rows
      .slice(-5)
      .reverse()
      .map((row) => placed(row, 'bottom', page.height - row.baseline)),
  ].flatMap((ordered) => fromEdge(page, ordered));
}
