import { mediaTypeOf, storeFile, type FileHandle } from '../blobs/file.ts';
import type { Json } from '../flow/json.ts';
import type { Row } from './batches.ts';
import type { Format } from './choices.ts';
import { asText } from './compare.ts';
import { openTable, type TableContext, type TableValue } from './table.ts';

const FORMULA = /^(?:[\t\r]|\s*(?:[=@]|[-+].))/s;
const NEGATIVE_NUMBER = /^-[\d.,]+(?:e[-+]?\d+)?$/i;
/** Includes the separators that a spreadsheet in another locale would split on. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$/;

function csvCell(cell: Json): string {
  if (cell === null) return '';
  if (typeof cell === 'number') return String(cell);
  let text = asText(cell);
  if (FORMULA.test(text) && !NEGATIVE_NUMBER.test(text)) text = `'${text}`;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A lone empty cell is quoted, since readers skip an empty line. */
const csvLine = (row: Row) => row.map(csvCell).join(',') || (row.length > 0 ? '""' : '');

/** Built as text, since an object would move columns such as "2026" to the front. */
function objectLine(columns: string[]): (row: Row) => string {
  const keys = columns.map((column) => `${JSON.stringify(column)}:`);
  return (row) => `{${keys.map((key, index) => key + JSON.stringify(row[index])).join(',')}}`;
}

interface Syntax {
  start: string;
  row: (row: Row, isFirst: boolean) => string;
  end: string;
}

function syntaxOf(format: Format, columns: string[]): Syntax {
  const object = objectLine(columns);
  switch (format) {
    case 'csv':
      return { start: csvLine(columns), row: (row) => `\n${csvLine(row)}`, end: '' };
    case 'json':
      return {
        start: '[',
        row: (row, isFirst) => `${isFirst ? '' : ','}\n${object(row)}`,
        end: '\n]\n',
      };
    case 'jsonl':
      return { start: '', row: (row) => `${object(row)}\n`, end: '' };
  }
}

/** Streams the table into a UTF-8 file. */
export function writeTable(
  table: TableValue,
  format: Format,
  name: string,
  context: TableContext,
): Promise<FileHandle> {
  const { columns, batches } = openTable(table, context);
  const syntax = syntaxOf(format, columns);
  const encoder = new TextEncoder();

  async function* parts() {
    let written = 0;
    yield encoder.encode(syntax.start);
    for await (const batch of batches) {
      yield encoder.encode(batch.map((row) => syntax.row(row, written++ === 0)).join(''));
    }
    yield encoder.encode(syntax.end);
  }
  return storeFile(context.blobs, name, parts(), mediaTypeOf(`.${format}`));
}
