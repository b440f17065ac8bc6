import { mediaTypeOf, storeFile, type FileHandle } from '../../blobs/file.ts';
import type { Format } from '../choices.ts';
import { restoreNumbers } from '../exact-json.ts';
import { openTable, type TableContext, type TableValue } from '../table.ts';
import { WARNING } from '../wording.ts';
import type { NamedTable } from '../xlsx/write.ts';
import { csvSyntax, jsonSyntax, type CsvOptions } from './syntax.ts';

export interface WriteOptions extends CsvOptions {
  format: Format;
  name: string;
  sheet?: string;
  moreSheets?: NamedTable[];
}

async function* textParts(table: TableValue, options: WriteOptions, context: TableContext) {
  const { format } = options;
  const { columns, batches } = openTable(table, context);
  const isJson = format === 'json' || format === 'jsonl';
  const syntax = isJson ? jsonSyntax(columns, format) : csvSyntax(columns, options);
  const known = isJson ? context.longNumbers?.known : undefined;
  const encoder = new TextEncoder();

  let written = 0;
  yield encoder.encode(syntax.start);
  for await (const batch of batches) {
    const text = batch.map((row) => syntax.row(row, written++ === 0)).join('');
    yield encoder.encode(restoreNumbers(text, known));
  }
  yield encoder.encode(syntax.end);
}

/** Streams the table into a workbook, or into a file of UTF-8 text. */
export async function writeTable(
  table: TableValue,
  options: WriteOptions,
  context: TableContext,
): Promise<FileHandle> {
  const { format, name, sheet, moreSheets = [] } = options;
  const store = (parts: AsyncIterable<Uint8Array>) =>
    storeFile(context.blobs, name, parts, mediaTypeOf(`.${format}`));
  if (format === 'xlsx') {
    const { writeXlsx } = await import('../xlsx/write.ts');
    return store(writeXlsx([{ name: sheet || 'Sheet1', table }, ...moreSheets], context));
  }
  if (moreSheets.length > 0) {
    throw new Error('Only a workbook has sheets. Set "format" to xlsx, or remove "moreSheets".');
  }
  if (/\.xlsx$/i.test(name)) {
    context.log(
      `${WARNING}"${name}" is written as ${format}. For a workbook, set "format" to xlsx.`,
    );
  }
  return store(textParts(table, options, context));
}
