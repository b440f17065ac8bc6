import { bandsOf, type Band } from './bands.ts';
import { least, rowsOf, Tally, type Piece, type Row } from './page.ts';
import { isRightToLeft } from './pieces.ts';

const DEEPEST = 8;
const MOST_GUTTERS = 12;

const isProse = ({ text, left, right, size, mono }: Piece) =>
  !mono && right - left > 9 * size && (text.split(' ').length > 3 || /[\u3040-\u9fff]/.test(text));

const piecesIn = (rows: Row[]) => rows.flatMap(({ pieces }) => pieces);

/** Places just before where many lines begin. */
function guttersOf(pieces: Piece[]): number[] {
  const margin = least(pieces.map(({ left }) => left));
  const edges = new Tally<number>();
  for (const { left, size } of pieces)
    if (left > margin + 6 * size) edges.add(Math.floor(left) - 2);
  return [...edges]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_GUTTERS)
    .map(([edge]) => edge);
}

/** Columns are drawn one after the other, or hold running text. A table's cells do neither. */
function areColumns({ rows: band, gutter }: Band): boolean {
  const isLeft = ({ left }: Piece) => left < gutter;
  const drawn = piecesIn(band).sort((a, b) => a.turn - b.turn);
  const sides = [drawn.filter(isLeft), drawn.filter((piece) => !isLeft(piece))];
  if (sides.some((side) => side.length === 0) || band.length < 2) return false;
  const switches = drawn.filter(
    (piece, at) => isLeft(piece) !== isLeft(drawn[at - 1] ?? piece),
  ).length;
  const prose = sides.map((side) => side.filter(isProse));

  if (switches <= Math.max(1, band.length / 12)) {
    const shared = band.filter(({ pieces }) => new Set(pieces.map(isLeft)).size > 1).length;
    const isStaggered = shared < 0.7 * least(sides.map((side) => rowsOf(side).length));
    const isWide = sides.every((side) =>
      side.some(({ left, right, size }) => right - left > 7 * size),
    );
    return (
      prose.every((lines) => lines.length > 0) || (isWide && (isStaggered || band.length > 15))
    );
  }
  const runsOn = (lines: Piece[]) =>
    lines.filter(({ text }) => !/^[\p{Lu}\d]/u.test(text)).length >= 0.4 * lines.length;
  return (
    switches >= band.length &&
    prose.every(
      (lines, at) => lines.length >= Math.max(3, 0.7 * (sides[at]?.length ?? 0)) && runsOn(lines),
    )
  );
}

/** The parts of a page in the order of reading, each a single column of rows. */
export function regionsOf(pieces: Piece[], depth = 0): Row[][] {
  const rows = rowsOf(pieces);
  const best = (depth < DEEPEST ? guttersOf(pieces) : [])
    .flatMap((gutter) => bandsOf(rows, gutter))
    .sort((a, b) => b.rows.length - a.rows.length)
    .find(areColumns);
  if (!best) return rows.length > 0 ? [rows] : [];

  const { rows: band, gutter } = best;
  const start = rows.findIndex((row) => row === band[0]);
  const inside = piecesIn(band);
  const sides = [
    inside.filter(({ left }) => left < gutter),
    inside.filter(({ left }) => left >= gutter),
  ];
  if (isRightToLeft(inside.map(({ text }) => text).join(''))) sides.reverse();
  return [
    piecesIn(rows.slice(0, start)),
    ...sides,
    piecesIn(rows.slice(start + band.length)),
  ].flatMap((part) => regionsOf(part, depth + 1));
}
