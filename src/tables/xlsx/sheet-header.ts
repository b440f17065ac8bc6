import { filled, findHeader, hasFigures } from '../read/header.ts';
import type { SourceRecord } from '../read/source.ts';
import type { Merge } from './merges.ts';

const MOST_HEADER_ROWS = 4;

const textAt = (row: SourceRecord | undefined, column: number) => row?.cells[column]?.trim() ?? '';

/** Unlike a line of CSV, a row does not show how wide its table is, so all are made as wide. */
function firstHeaderRow(sample: SourceRecord[]): SourceRecord | undefined {
  const width = Math.max(...sample.map(({ cells }) => cells.length));
  const padded = sample.map((row) => ({
    ...row,
    cells: Array.from({ length: width }, (_, at) => row.cells[at] ?? ''),
  }));
  const header = findHeader(padded);
  const found = sample.find(({ line }) => line === header?.line);
  if (!found || filled(found) > 1) return found;
  // One cell that stands apart above fuller rows is a title, even where the header has figures.
  const full = sample.findIndex((row) => filled(row) > 1);
  const [candidate, above] = [sample[full], sample[full - 1]];
  const isTitled =
    above &&
    candidate &&
    (candidate.line > above.line + 1 || (filled(candidate) > 2 && !hasFigures(candidate)));
  return isTitled && full <= 10 ? candidate : found;
}

/**
 * Finds the header among the first rows that are not blank. Merged cells may make it several rows
 * deep. A column is then named by its lowest cell, with those above in front if names repeat.
 * The result has the number of the last of those rows.
 */
export function findSheetHeader(
  sample: SourceRecord[],
  allMerges: Merge[],
  chosenLine: number | undefined,
): SourceRecord | undefined {
  const first = chosenLine ? sample.find(({ line }) => line >= chosenLine) : firstHeaderRow(sample);
  if (!first) return undefined;
  const rowAt = (line: number) => sample.find((row) => row.line === line);
  const merges = allMerges.filter(({ top }) => Math.abs(top - first.line) < MOST_HEADER_ROWS);
  const groupsIn = (line: number) =>
    merges.filter(
      ({ top, left, right }) => top === line && right > left && textAt(rowAt(line), left),
    );
  const isJoined = (line: number) => merges.some(({ top, bottom }) => top <= line && bottom > line);

  let [top, bottom] = [first.line, first.line];
  for (let below; !chosenLine && (below = rowAt(bottom + 1)); bottom++) {
    const row = below;
    const isDivided = ({ left, right }: Merge) => textAt(row, left) && textAt(row, right);
    const isPartOfIt = isJoined(bottom) || (groupsIn(bottom).some(isDivided) && !hasFigures(row));
    if (!isPartOfIt || bottom - top + 1 >= MOST_HEADER_ROWS) break;
  }
  // One merged cell alone above the header is a title, and names no group.
  const namesGroups = (row?: SourceRecord) =>
    row && filled(row) > 1 && groupsIn(row.line).length > 0;
  while (isJoined(top - 1) || namesGroups(rowAt(top - 1))) top--;

  const rows = sample.filter(({ line }) => line >= top && line <= bottom);
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  const parts = Array.from({ length: width }, (_, column) => {
    const texts = rows.map((row) => {
      const group = groupsIn(row.line).find(({ left, right }) => left <= column && column <= right);
      return textAt(row, group && group.bottom < bottom ? group.left : column);
    });
    return texts.filter((text) => text !== '');
  });
  const lowest = parts.map((texts) => texts.at(-1) ?? '');
  const named = lowest.filter((name) => name !== '');
  const cells = new Set(named).size < named.length ? parts.map((texts) => texts.join(' ')) : lowest;
  return { line: bottom, sheet: first.sheet, cells };
}
