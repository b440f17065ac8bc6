import { commonWidth } from './csv-dialect.ts';
import { isBlank, type CsvRecord } from './csv-records.ts';

const filled = ({ cells }: CsvRecord) => cells.filter((cell) => !isBlank(cell)).length;
const isComment = ({ cells }: CsvRecord) => /^(#|\/\/)\s*\S/.test(cells[0] ?? '');
const isYear = (cell: string) => /^(19|20)\d\d$/.test(cell.trim());

/** A number, a date or an amount: something that is seldom the name of a column. */
export const isFigure = (cell: string): boolean => /\d/.test(cell) && !/\p{L}/u.test(cell);

/**
 * The header is the first record, unless what stands above a later one is plainly a title. In
 * doubt it stays the first, since skipping loses data and not skipping only gives an error.
 */
export function findHeader(records: CsvRecord[]): CsvRecord | undefined {
  const { width } = commonWidth(records);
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
  if (candidate.cells.some((cell) => isFigure(cell) && !isYear(cell))) return records[0];

  const above = records.slice(0, index);
  const isLone = (record: CsvRecord) => filled(record) === 1 || isComment(record);
  const isPadded = (record: CsvRecord) => record.cells.length >= width;
  const setApart = candidate.line > previous.line + previous.cells.join().split('\n').length;
  const namesFigures = records.slice(index + 1).some(({ cells }) => cells.some(isFigure));
  const isTitled =
    setApart ||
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
