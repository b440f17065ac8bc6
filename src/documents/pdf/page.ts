export const PAGES_VERSION = 1;

/** Words that stand together on a line. Places are in points, from the top left as it is read. */
export interface Piece {
  text: string;
  left: number;
  right: number;
  baseline: number;
  size: number;
  bold: boolean;
  mono: boolean;
  /** Its turn in the drawing of the page, which is often the order of reading. */
  turn: number;
}

export interface Page {
  number: number;
  height: number;
  pieces: Piece[];
  /** Text that runs in another direction than most of the page, such as a stamp in the margin. */
  asides: string[];
  /** It shows more than its text tells: it is a scan, or its fonts or content cannot be read. */
  isUnread: boolean;
}

/** What one pass over some pages stores. */
export interface StoredPages {
  version: number;
  pages: Page[];
}

/** Pieces on one baseline, from left to right. */
export interface Row {
  pieces: Piece[];
  baseline: number;
  size: number;
}

export const least = (numbers: number[]) => numbers.reduce((a, b) => Math.min(a, b), Infinity);
export const most = (numbers: number[]) => numbers.reduce((a, b) => Math.max(a, b), -Infinity);

export const longestOf = <Part extends { text: string }>(parts: Part[]): Part =>
  parts.reduce((best, part) => (part.text.length > best.text.length ? part : best));

export function rowsOf(pieces: Piece[]): Row[] {
  const groups: Piece[][] = [];
  for (const piece of pieces.toSorted((a, b) => a.baseline - b.baseline)) {
    const first = groups.at(-1)?.[0];
    const isBeside =
      first && piece.baseline - first.baseline < 0.45 * Math.min(first.size, piece.size);
    if (isBeside) groups.at(-1)?.push(piece);
    else groups.push([piece]);
  }
  return groups.map((group) => {
    const { baseline, size } = longestOf(group);
    return { pieces: group.sort((a, b) => a.left - b.left), baseline, size };
  });
}

/** Counts votes, for the commonest size, spacing or level. */
export class Tally<Key> extends Map<Key, number> {
  add(key: Key, votes = 1): void {
    this.set(key, this.of(key) + votes);
  }

  of(key: Key): number {
    return this.get(key) ?? 0;
  }

  get commonest(): Key | undefined {
    return [...this].sort((a, b) => b[1] - a[1])[0]?.[0];
  }
}
