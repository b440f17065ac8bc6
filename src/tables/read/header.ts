import { isBlank, type SourceRecord } from './source.ts';

const MOST_DETAILS = 30;

export const filled = ({ cells }: SourceRecord) => cells.filter((cell) => !isBlank(cell)).length;
const isComment = ({ cells }: SourceRecord) => /^(#|\/\/)\s*\S/.test(cells[0] ?? '');
const isYear = (cell: string) => /^(19|20)\d\d$/.test(cell.trim());

/** A number, a date or an amount: something that is seldom the name of a column. */
export const isFigure = (cell: string): boolean => /\d/.test(cell) && !/\p{L}/u.test(cell);

/** Years are left out, since those often are the names of columns. */
export const hasFigures = ({ cells }: SourceRecord): boolean =>
  cells.some((cell) => isFigure(cell) && !isYear(cell));

/** The most common number of cells above one, and how many records have it. */
export function commonWidth(records: (SourceRecord & { misquoted?: boolean })[]): {
  width: number;
  count: number;
} {
  const counts = new Map<number, number>();
  let best = { width: 1, count: 0 };
  for (const { cells, misquoted } of records) {
    if (cells.length < 2 || misquoted) continue;
    const count = (counts.get(cells.length) ?? 0) + 1;
    counts.set(cells.length, count);
    if (count >= best.count) best = { width: cells.length, count };
  }
  return best;
}

const standsApart = (record: SourceRecord, previous: SourceRecord) =>
  record.line > previous.line + previous.cells.join().split('\n').length;

/** Names for columns of figures, after a gap and a block of details such as "Made by: Ann". */
function headerAfterDetails(records: SourceRecord[], width: number): SourceRecord | undefined {
  return records.slice(0, MOST_DETAILS).find((record, index) => {
    const [previous, next] = [records[index - 1], records[index + 1]];
    if (!previous || !next || !standsApart(record, previous)) return false;
    // Names after an empty first cell are the header of a table whose rows have labels.
    const isNames = (above: SourceRecord) =>
      isBlank(above.cells[0] ?? '') && filled(above) === width - 1 && width > 2;
    const isDetail = (above: SourceRecord) =>
      (filled(above) < filled(record) && !isNames(above)) ||
      (above.cells[0] ?? '').trim().endsWith(':');
    const isHeader = record.cells.length === width && !hasFigures(record) && hasFigures(next);
    return isHeader && filled(record) >= filled(next) && records.slice(0, index).every(isDetail);
  });
}

/**
 * The header is the first record, unless what stands above a later one is plainly a title. In
 * doubt it stays the first, since skipping loses data and not skipping only gives an error.
 */
export function findHeader(records: SourceRecord[]): SourceRecord | undefined {
  const { width } = commonWidth(records);
  const afterDetails = headerAfterDetails(records, width);
  if (afterDetails) return afterDetails;
  const body = records.filter(({ cells }) => cells.length === width);
  const fullest = Math.max(...body.map(filled));
  const index = records.findIndex(
    (record) =>
      filled(record) > Math.max(1, fullest / 2) &&
      (record.cells.length >= width || filled(record) >= fullest) &&
      (record.cells.length === width || !isComment(record)),
  );
  const [candidate, previous] = [records[index], records[index - 1]];
  if (!candidate || !previous || body.length < 2) return records[0];
  if (hasFigures(candidate)) return records[0];

  const above = records.slice(0, index);
  const isLone = (record: SourceRecord) => filled(record) === 1 || isComment(record);
  const isPadded = (record: SourceRecord) => record.cells.length >= width;
  const namesFigures = records.slice(index + 1).some(({ cells }) => cells.some(isFigure));
  const isTitled =
    standsApart(candidate, previous) ||
    (above.every(isLone) && width > 2) ||
    (above.every((record) => isLone(record) || isPadded(record)) && namesFigures);
  return isTitled ? candidate : records[0];
}

/** Gives every column a name of its own: `column_3` where it has none, `id_2` for a second `id`. */
export function nameColumns(header: string[]): string[] {
  const given = new Set(header);
  const taken = new Set<string>();
  const copies = new Map<string, number>();
  return header.map((cell, index) => {
    const base = cell || `column_${index + 1}`;
    let name = base;
    while (taken.has(name) || (name !== cell && given.has(name))) {
      const copy = (copies.get(base) ?? 1) + 1;
      copies.set(base, copy);
      name = `${base}_${copy}`;
    }
    taken.add(name);
    return name;
  });
}
