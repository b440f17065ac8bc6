import { least, most, rowsOf, Tally, type Piece, type Row } from './page.ts';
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

/** The stretches of rows that leave a gutter free. One also ends where all above is drawn first. */
function bandsOf(rows: Row[], gutter: number): Row[][] {
  const bands: Row[][] = [[]];
  for (const row of rows) {
    if (row.pieces.some(({ left, right }) => left < gutter && right > gutter)) bands.push([]);
    else bands.at(-1)?.push(row);
  }
  const turnsOf = (some: Row[]) => piecesIn(some).map(({ turn }) => turn);
  return bands.flatMap((band) => {
    const starts = [...band.keys()].filter((at) => {
      const [above, row] = [band[at - 1], band[at]];
      if (!above || !row) return true;
      const isApart = row.baseline - above.baseline > 2.6 * Math.min(row.size, above.size);
      return isApart && most(turnsOf(band.slice(0, at))) < least(turnsOf(band.slice(at)));
    });
    return starts.map((start, at) => band.slice(start, starts[at + 1]));
  });
}

/** Columns are drawn one after the other, or hold running text. A table's cells do neither. */
function areColumns(band: Row[], gutter: number): boolean {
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
  let best: { band: Row[]; gutter: number } | undefined;
  for (const gutter of depth < DEEPEST ? guttersOf(pieces) : []) {
    for (const band of bandsOf(rows, gutter)) {
      if (band.length > (best?.band.length ?? 0) && areColumns(band, gutter))
        best = { band, gutter };
    }
  }
  if (!best) return rows.length > 0 ? [rows] : [];

  const { band, gutter } = best;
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
