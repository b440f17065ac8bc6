import { formsOf, isPageNumber, outerRows, type OuterRow } from './outer-rows.ts';
import { Tally, type Page, type Piece } from './page.ts';

/** In points from the edge. Text itself seldom begins nearer to it. */
const NARROW_MARGIN = 64;

/** Finds running headers, footers and page numbers by their coming again in the same place. */
export class Margins {
  private readonly forms = new Tally<string>();
  private readonly slots = new Map<string, OuterRow[]>();
  /** The turns of the pieces to leave out, by page. */
  private readonly running = new Map<number, number[]>();
  private pageCount = 0;

  survey(page: Page): void {
    if (page.pieces.length > 0) this.pageCount++;
    for (const aside of new Set(page.asides)) this.forms.add(`aside ${aside}`);
    for (const row of outerRows(page)) {
      const forms = new Set(row.pieces.flatMap((piece) => formsOf(piece, page.number)));
      for (const form of forms) this.forms.add(`${row.slot} ${form}`);
      const known = this.slots.get(row.slot) ?? [];
      known.push(row);
      this.slots.set(row.slot, known);
    }
  }

  /** Once all pages are surveyed. Gives an example of each kind of line that will be left out. */
  decide(bodySize: number): string[] {
    const examples = new Set<string>();
    const isLarge = ({ size }: OuterRow) => size > 1.12 * bodySize + 0.5;
    for (const rows of this.slots.values()) {
      const repeated = rows.filter((row) => this.isRepeated(row, isLarge(row), bodySize));
      // Where the text itself begins, some lines come again by chance.
      if (repeated.length < rows.length / 2) continue;
      // In a book, the header of a chapter of one page comes only once.
      const isCertain = rows.length >= 10 && repeated.length >= 0.8 * rows.length;
      const small = (isCertain ? rows : repeated).filter((row) => !isLarge(row));
      // Large type is the title, the first time.
      const dropped = [...small, ...repeated.filter(isLarge).slice(1)];
      for (const { page, pieces } of dropped) {
        this.running.set(page, [
          ...(this.running.get(page) ?? []),
          ...pieces.map(({ turn }) => turn),
        ]);
      }
      if (dropped[0]) examples.add(dropped[0].pieces.map(({ text }) => text).join(' '));
    }
    return [...examples];
  }

  without(page: Page): Page {
    const turns = new Set(this.running.get(page.number));
    const isWatermark = (aside: string) =>
      this.forms.of(`aside ${aside}`) >= Math.max(2, this.pageCount / 2);
    return {
      ...page,
      pieces: page.pieces.filter(({ turn }) => !turns.has(turn)),
      asides: page.asides.filter((aside) => !isWatermark(aside)),
    };
  }

  private isRepeated(row: OuterRow, isLarge: boolean, bodySize: number): boolean {
    const { pieces, slot, page, size, distance } = row;
    const times = (form: string) => this.forms.of(`${slot} ${form}`);
    if (isLarge)
      return pieces.every(({ text }) => times(text) >= Math.max(3, 0.6 * this.pageCount));

    // Where text may begin, and in its size, `Question 3` on page 3 is text.
    const mayCount =
      distance < NARROW_MARGIN || size < 0.95 * bodySize || slot.startsWith('bottom');
    const comesAgain = (piece: Piece) =>
      formsOf(piece, page)
        .slice(0, mayCount ? undefined : 1)
        .some((form) => times(form) >= 2);
    const numbersPage = (piece: Piece) =>
      isPageNumber(piece) &&
      (comesAgain(piece) || (pieces.length === 1 && formsOf(piece, page)[0] === '#0'));
    // Beside a page number stands the title of the chapter, which changes.
    return pieces.every(comesAgain) || (pieces.length <= 3 && pieces.some(numbersPage));
  }
}
