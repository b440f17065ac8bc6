import type { Line } from './lines.ts';
import { least, most, type Piece } from './page.ts';
import type { Words } from './words.ts';

interface Column {
  left: number;
  right: number;
}

const isNumeric = (text: string) => /^[^\p{L}]*\d[^\p{L}]*$/u.test(text);
const overlaps = (a: Column, b: Column) => a.left < b.right && b.left < a.right;

/** The columns with a line's cells among them, or undefined if a cell would bridge two. */
function widened(columns: Column[], { cells }: Line): Column[] | undefined {
  let result = columns;
  for (const cell of cells) {
    const [met, another] = result.filter((column) => overlaps(column, cell));
    if (another) return undefined;
    const [left, right] = [
      Math.min(cell.left, met?.left ?? Infinity),
      Math.max(cell.right, met?.right ?? -Infinity),
    ];
    result = [...result.filter((column) => column !== met), { left, right }];
  }
  return result.toSorted((a, b) => a.left - b.left);
}

/** Most cells share an edge or a middle, which the wide spaces of justified text do not. */
function isAligned(cells: Piece[]): boolean {
  const edges = [
    (it: Piece) => it.left,
    (it: Piece) => it.right,
    (it: Piece) => (it.left + it.right) / 2,
  ];
  const sample = cells.slice(0, 20);
  return edges.some((edgeOf) =>
    sample.some((one) => {
      const alike = sample.filter(
        (other) => Math.abs(edgeOf(other) - edgeOf(one)) < 0.15 * one.size,
      );
      return alike.length >= Math.max(2, sample.length / 2);
    }),
  );
}

function rowsIn(lines: Line[], columns: Column[], words: Words): string[][] {
  const steps = lines.slice(1).map((line, at) => line.baseline - (lines[at]?.baseline ?? 0));
  const rows: string[][] = [];
  for (const [index, { cells, size }] of lines.entries()) {
    const texts = columns.map((column) =>
      cells
        .filter((cell) => overlaps(column, cell))
        .map(({ text }) => text)
        .join(' '),
    );
    const [above, step = Infinity] = [rows.at(-1), steps[index - 1]];
    const collides = texts.some((text, at) => isNumeric(text) && isNumeric(above?.[at] ?? ''));
    const isTight = step < 1.5 * size && step < 0.85 * most(steps);
    const runsOn =
      texts[0] === '' ||
      (isTight && texts.includes('') && (cells.length === 1 || /^\p{Ll}/u.test(texts[0] ?? '')));
    if (above && !collides && (step < 0.9 * size || (step < 1.5 * size && runsOn))) {
      for (const [at, text] of texts.entries()) {
        if (text) above[at] = above[at] ? words.join(above[at], text) : text;
      }
    } else {
      rows.push(texts);
    }
  }
  return rows;
}

/** The table that begins at a line, found by the alignment of its cells. `end` is the line after. */
export function tableAt(lines: Line[], start: number, words: Words) {
  let columns: Column[] = [];
  let end = start;
  for (let at = start; at < lines.length; at++) {
    const [line, above] = [lines[at], lines[at - 1]];
    if (!line || line.isEntry || (at === start && (line.mono || line.cells.length < 2))) break;
    const step =
      at > start && above ? (line.baseline - above.baseline) / Math.min(line.size, above.size) : 0;
    const next = widened(columns, line);
    const isSingle = line.cells.length < 2;
    if (
      !next ||
      step > (isSingle && line.left < (columns[0]?.right ?? 0) ? 2.4 : 3.6) ||
      (isSingle && next.length > columns.length)
    )
      break;
    // A line by itself is part of the table if it ends a cell, or if more rows follow.
    const endsCell = at === end && step < 1.5 && line.left > (columns[0]?.right ?? 0);
    if (!isSingle || endsCell) end = at + 1;
    else if (at - end > 2) break;
    columns = next;
  }

  const taken = lines.slice(start, end);
  const cells = taken.flatMap((line) => line.cells);
  const aligned = columns.filter((column) =>
    isAligned(cells.filter((cell) => overlaps(column, cell))),
  );
  const full = taken.filter((line) => line.cells.length > 1);
  const gaps = full.flatMap((line) =>
    line.cells.slice(1).map((cell, at) => (cell.left - (line.cells[at]?.right ?? 0)) / cell.size),
  );
  const isClear = full.length > 2 || least(gaps) > 1.5;
  const isWide =
    full.length > 1 &&
    columns.length > 2 &&
    full.every((line) => line.cells.length === columns.length);
  if (
    full.length < 2 ||
    !isClear ||
    (!isWide && aligned.length < Math.max(2, 0.6 * columns.length))
  )
    return undefined;
  const rows = rowsIn(taken, columns, words);
  // The parts of a formula line up too, but leave most cells empty.
  const filled = rows.flat().filter((text) => /[^\s()[\]{}=+∑]/.test(text)).length;
  return rows.length > 1 && filled > 0.45 * rows.length * columns.length
    ? { rows, end }
    : undefined;
}
