import { least, most, type Row } from './page.ts';

/** A stretch of rows that may be two columns. */
export interface Band {
  rows: Row[];
  gutter: number;
}

/** Where all rows above are drawn before any row below. There is no such place beside a column. */
function cleanCuts(rows: Row[]): number[] {
  const turnsOf = (row: Row) => row.pieces.map(({ turn }) => turn);
  let [first, last] = [Infinity, -Infinity];
  const firstBelow = rows
    .toReversed()
    .map((row) => (first = Math.min(first, least(turnsOf(row)))))
    .reverse();
  return rows.flatMap((row, at) => {
    const isClean = last < (firstBelow[at] ?? 0);
    last = Math.max(last, most(turnsOf(row)));
    return isClean ? at : [];
  });
}

/** One column may begin above the other, or go on below it. */
function withOverhang(rows: Row[], start: number, end: number, gutter: number): Row[] {
  const isOnly = (row: Row | undefined, side: 'left' | 'right') =>
    row?.pieces.every(({ left }) => left < gutter === (side === 'left'));
  while (isOnly(rows[start - 1], 'left')) start--;
  while (isOnly(rows[end], 'right') && isClose(rows[end - 1], rows[end])) end++;
  return rows.slice(start, end);
}

const isClose = (above?: Row, row?: Row) =>
  !above || !row || row.baseline - above.baseline <= 2.6 * Math.min(row.size, above.size);

/** The stretches that leave a gutter free: between wide gaps, and where the drawing order has them. */
export function bandsOf(rows: Row[], gutter: number): Band[] {
  const stretches: Row[][] = [[]];
  for (const row of rows) {
    if (row.pieces.some(({ left, right }) => left < gutter && right > gutter)) stretches.push([]);
    else stretches.at(-1)?.push(row);
  }
  const found = stretches.flatMap((free) => {
    const cuts = cleanCuts(free);
    const gaps = cuts.filter((at) => at === 0 || !isClose(free[at - 1], free[at]));
    const drawn = cuts.flatMap((start, at) => {
      const end = cuts[at + 1] ?? free.length;
      // Fewer are the lines of a row in a table.
      return end - start > 4 ? [withOverhang(free, start, end, gutter)] : [];
    });
    return [...gaps.map((start, at) => free.slice(start, gaps[at + 1])), ...drawn];
  });
  return found.map((some) => ({ rows: some, gutter }));
}
