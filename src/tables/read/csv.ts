import type { TableHandle } from '../handle.ts';
import type { BadRows } from './bad-rows.ts';
import { detectDialect, sampleRecords, SEPARATOR_LINE } from './csv-dialect.ts';
import { CsvPass, type Layout } from './csv-pass.ts';
import { findHeader } from './header.ts';
import type { ReadOptions } from './options.ts';
import { storeRows, type Reading } from './store-rows.ts';
import type { TextFile } from './text.ts';

function detectLayout(file: TextFile, options: ReadOptions): Layout {
  const { format, separator, headerLine, subheaderRows, footerRows } = options;
  const isTabbed = separator === 'tab' || (format === 'tsv' && separator === undefined);
  const dialect = detectDialect(file, isTabbed ? '\t' : separator);
  const layout = { ...dialect, subheaderRows, footerRows };
  const top = SEPARATOR_LINE.test(file.sample) ? 2 : 1;
  if (headerLine === 0) return { ...layout, firstLine: top, hasHeader: false };
  const firstLine = headerLine ?? findHeader(sampleRecords(file, dialect))?.line ?? top;
  return { ...layout, firstLine, hasHeader: true };
}

export async function readCsv(
  file: TextFile,
  options: ReadOptions,
  reading: Reading,
): Promise<TableHandle> {
  const layout = detectLayout(file, options);
  const { separator, hasHeader, firstLine } = layout;
  Object.assign(reading.findings, { separator, headerLine: hasHeader ? firstLine : 0 });

  const open = (badRows: BadRows) => new CsvPass(file, layout, badRows);
  const table = await storeRows(
    { name: file.name, kind: 'text', separator, open },
    options,
    reading,
  );
  if (options.headerLine && table.columns.length === 0) {
    throw new Error(
      `"${file.name}" has nothing on or after line ${options.headerLine}. Lower "headerLine".`,
    );
  }
  return table;
}
