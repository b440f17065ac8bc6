import type { TableHandle } from '../handle.ts';
import { TableWriter } from '../table-writer.ts';
import type { TableContext } from '../table.ts';
import { quoted } from '../wording.ts';
import { ColumnTypes, stillHolds, toRows, type Plan } from './column-types.ts';
import { CsvBody, type Layout } from './csv-body.ts';
import { detectDialect, sampleRecords, SEPARATOR_LINE } from './csv-dialect.ts';
import { findHeader } from './csv-header.ts';
import type { ReadOptions } from './options.ts';
import type { TextFile } from './text.ts';

function detectLayout(file: TextFile, { separator, headerLine }: ReadOptions): Layout {
  const dialect = detectDialect(file, separator);
  const top = SEPARATOR_LINE.test(file.sample) ? 2 : 1;
  if (headerLine === 0) return { ...dialect, firstLine: top, hasHeader: false };
  const firstLine = headerLine ?? findHeader(sampleRecords(file, dialect))?.line ?? top;
  return { ...dialect, firstLine, hasHeader: true };
}

/**
 * A column's type depends on all of its cells, yet most files show it in their first rows. So rows
 * are stored as they are surveyed, and the file is read again only if a late cell changes a type.
 */
export async function readCsv(
  file: TextFile,
  options: ReadOptions,
  { blobs, log }: TableContext,
): Promise<TableHandle> {
  const layout = detectLayout(file, options);
  log(`Reading CSV in ${file.encoding}, separated by ${quoted(layout.separator)}.`);

  const body = new CsvBody(file, layout, options.skipBadRows);
  let writer: TableWriter | undefined = new TableWriter(blobs);
  let types: ColumnTypes | undefined;
  let plan: Plan = [];
  for await (const records of body.rows()) {
    if (records.length === 0) continue;
    types ??= new ColumnTypes(body.header, layout.separator, options);
    types.add(records);
    const earlier = plan;
    plan = types.plan();
    if (!stillHolds(earlier, plan)) writer = undefined;
    await writer?.add(toRows(records, plan));
  }

  if (options.headerLine && body.header.length === 0) {
    throw new Error(
      `"${file.name}" has nothing on or after line ${options.headerLine}. Lower "headerLine".`,
    );
  }
  for (const note of body.notes()) log(note);
  types ??= new ColumnTypes(body.header, layout.separator, options);
  const columns = types.conclude(file.name, log);

  if (!writer) {
    writer = new TableWriter(blobs);
    for await (const records of new CsvBody(file, layout, options.skipBadRows).rows()) {
      await writer.add(toRows(records, plan));
    }
  }
  return { ...(await writer.finish(columns)), ...body.badRows.report(log) };
}
