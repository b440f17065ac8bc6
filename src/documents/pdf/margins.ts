import { rowsOf, Tally, type Page, type Piece, type Row } from './page.ts';

/** The share of a page's height, at its top and bottom, where headers and footers can be. */
const MARGIN = 0.15;
const MARGIN_OF_NUMBERS = 0.22;
const PAGE_NUMBER =
  /^(?:page |p\. ?|seite |página )?[-–— ]*(\d{1,5}|[ivx]{1,6})[-–— ]*(?:(?:of|\/|von|de|sur) ?\d+)?$/i;
/** Front matter puts a book's own numbers this far out of step with the file's. */
const OUT_OF_STEP = 50;

/** The forms in which a piece may come again: as it is, or with a number that follows the page's. */
function formsOf({ text }: Piece, page: number): string[] {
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

/** The outermost rows, if a gap sets them apart from the rest. `slot` names their place. */
function outerRows(page: Page): { row: Row; slot: string }[] {
  const rows = rowsOf(page.pieces);
  const fromEdge = (ordered: Row[], side: string, distanceOf: (row: Row) => number) => {
    const isOuter = (row: Row) => {
      const isNumber = row.pieces.every(({ text }) => PAGE_NUMBER.test(text));
      return distanceOf(row) < page.height * (isNumber ? MARGIN_OF_NUMBERS : MARGIN);
    };
    const count = ordered.slice(0, 3).findLastIndex((row, at) => {
      const inner = ordered[at + 1];
      if (!inner)
        return page.isUnread
          ? isOuter(row)
          : row.pieces.every(({ text }) => PAGE_NUMBER.test(text));
      return isOuter(row) && distanceOf(inner) - distanceOf(row) > 1.9 * row.size;
    });
    return ordered
      .slice(0, count + 1)
      .filter(isOuter)
      .map((row) => ({ row, slot: `${side} ${Math.round(distanceOf(row) / 5)}` }));
  };
  return [
    ...fromEdge(rows, 'top', ({ baseline }) => baseline),
    ...fromEdge(rows.toReversed(), 'bottom', ({ baseline }) => page.height - baseline),
  ];
}

/** Finds running headers, footers and page numbers by their coming again in the same place. */
export class Margins {
  private readonly forms = new Tally<string>();
  private readonly slots = new Map<string, { row: Row; page: number }[]>();
  private readonly running = new Map<number, Set<number>>();
  private pageCount = 0;

  survey(page: Page): void {
    if (page.pieces.length > 0) this.pageCount++;
    for (const aside of new Set(page.asides)) this.forms.add(`aside ${aside}`);
    for (const { row, slot } of outerRows(page)) {
      const forms = new Set(row.pieces.flatMap((piece) => formsOf(piece, page.number)));
      for (const form of forms) this.forms.add(`${slot} ${form}`);
      const known = this.slots.get(slot) ?? [];
      known.push({ row, page: page.number });
      this.slots.set(slot, known);
    }
  }

  /** Once all pages are surveyed. Gives an example of each kind of line that will be left out. */
  decide(bodySize: number): string[] {
    const examples = new Set<string>();
    for (const [slot, rows] of this.slots) {
      const repeated = rows.filter(
        ({ row, page }) => row.size < 1.2 * bodySize + 1 && this.isRepeated(row, slot, page),
      );
      // Where the text itself begins, some lines come again by chance.
      if (repeated.length < rows.length / 2) continue;
      for (const { row, page } of repeated) {
        const turns = this.running.get(page) ?? new Set();
        for (const { turn } of row.pieces) turns.add(turn);
        this.running.set(page, turns);
      }
      examples.add(repeated[0]?.row.pieces.map(({ text }) => text).join(' ') ?? '');
    }
    return [...examples];
  }

  without(page: Page): Page {
    const turns = this.running.get(page.number);
    return {
      ...page,
      pieces: page.pieces.filter(({ turn }) => !turns?.has(turn)),
      asides: page.asides.filter(
        (aside) => this.forms.of(`aside ${aside}`) < Math.max(2, this.pageCount / 2),
      ),
    };
  }

  private isRepeated({ pieces }: Row, slot: string, page: number): boolean {
    const needed = this.pageCount > 4 ? 3 : 2;
    const comesAgain = (piece: Piece) =>
      formsOf(piece, page).some((form) => this.forms.of(`${slot} ${form}`) >= needed);
    const isPageNumber = (piece: Piece) =>
      PAGE_NUMBER.test(piece.text) &&
      (comesAgain(piece) || (pieces.length === 1 && formsOf(piece, page)[0] === '#0'));
    // Beside a page number stands the title of the chapter, which changes.
    return pieces.every(comesAgain) || (pieces.length <= 3 && pieces.some(isPageNumber));
  }
}
