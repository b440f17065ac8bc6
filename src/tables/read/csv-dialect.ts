import { RecordSplitter, type CsvRecord, type Dialect } from './csv-records.ts';
import { commonWidth } from './header.ts';
import { isBlank } from './source.ts';
import type { TextFile } from './text.ts';

/** A tie goes to the earlier one, since commas also turn up in names and numbers. */
const SEPARATORS = ['\t', ';', '|', ','];
const RECORDS_SAMPLED = 200;

/** Excel's way of naming the separator, on a line of its own above the table. */
export const SEPARATOR_LINE = /^\ufeff*"?sep=([^"\r\n])"?[,;\t]*(?:\r|\n|$)/i;

/** The first records that are not blank. */
export function sampleRecords({ sample, isShort }: TextFile, dialect: Dialect): CsvRecord[] {
  const splitter = new RecordSplitter(dialect);
  return [...splitter.push(sample), ...(isShort ? splitter.end() : [])]
    .slice(SEPARATOR_LINE.test(sample) ? 1 : 0)
    .filter(({ cells }) => !cells.every(isBlank))
    .slice(0, RECORDS_SAMPLED);
}

/** Takes the separator that gives the most records the same number of cells. */
export function detectDialect(file: TextFile, chosen: string | undefined): Dialect {
  const unquoted = file.sample.replace(/"[^"]*(?:"|$)/g, '');
  const newline = /\r./s.test(unquoted) && !unquoted.includes('\n') ? '\r' : '\n';
  const named = chosen ?? SEPARATOR_LINE.exec(file.sample)?.[1];
  if (named !== undefined) return { separator: named, newline };

  let best = { separator: /\.(tsv|tab)(\.gz)?$/i.test(file.name) ? '\t' : ',', score: 0 };
  for (const separator of SEPARATORS) {
    const records = sampleRecords(file, { separator, newline });
    const { count } = commonWidth(records);
    const splitsFirst = (records[0]?.cells.length ?? 0) > 1;
    // A character in a few cells of a single column is not a separator.
    if (!splitsFirst && (count < 2 || count * 3 < records.length)) continue;
    const score = count + (splitsFirst ? 0.5 : 0);
    if (score > best.score) best = { separator, score };
  }
  // A header longer than the sample leaves no record to go by.
  if (best.score === 0 && !unquoted.includes(newline)) {
    const count = (separator: string) => unquoted.split(separator).length;
    best.separator = SEPARATORS.reduce((a, b) => (count(b) > count(a) ? b : a), best.separator);
  }
  return { separator: best.separator, newline };
}
