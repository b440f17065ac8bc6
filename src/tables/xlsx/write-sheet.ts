import type { Json } from '../../flow/json.ts';
import type { Row } from '../batches.ts';
import { asText } from '../compare.ts';
import { looksLikeFormula } from '../formula-guard.ts';
import { openTable, type TableContext, type TableValue } from '../table.ts';
import { counted } from '../wording.ts';
import { columnName } from './cell-names.ts';
import { escapeText } from './escapes.ts';
import { textToSerial } from './serial.ts';
import { MAIN, STYLE, XML } from './write-parts.ts';

const LONGEST_CELL = 32_767;
const ROWS_MEASURED = 500;
/** Text that a spreadsheet, or /table/read, might otherwise take for something else. */
const COULD_BE_MORE = /\d|^\s*(?:true|false|)\s*$/i;

function textCell(name: string, text: string, style: number): string {
  const space = /^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : '';
  const styled = style === 0 ? '' : ` s="${style}"`;
  return `<c r="${name}"${styled} t="inlineStr"><is><t${space}>${escapeText(text)}</t></is></c>`;
}

function cellXml(name: string, cell: Exclude<Json, null>): string {
  if (typeof cell === 'boolean') return `<c r="${name}" t="b"><v>${Number(cell)}</v></c>`;
  // A spreadsheet would turn the 16th digit of a whole number into a zero.
  if (typeof cell === 'number' && !(Number.isSafeInteger(cell) && Math.abs(cell) >= 1e15)) {
    const isLong = Number.isSafeInteger(cell) && Math.abs(cell) >= 1e11;
    return `<c r="${name}"${isLong ? ` s="${STYLE.whole}"` : ''}><v>${cell}</v></c>`;
  }
  const text = asText(cell);
  const date = textToSerial(text);
  if (!date) {
    return textCell(
      name,
      text,
      COULD_BE_MORE.test(text) || looksLikeFormula(text) ? STYLE.text : 0,
    );
  }
  const style =
    date.format.shows === 'date' ? STYLE.date : date.format.hasT ? STYLE.isoTime : STYLE.time;
  return `<c r="${name}" s="${style}"><v>${date.serial}</v></c>`;
}

/** Wide enough for the first rows, since a date in too narrow a column shows as ####. */
function widths(columns: string[], rows: Row[]): string {
  const each = columns.map((column, at) => {
    const lengths = rows.map((row) => asText(row[at] ?? '').length);
    const width = Math.min(60, Math.max(10, column.length + 1, ...lengths) + 2);
    return `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`;
  });
  return each.length > 0 ? `<cols>${each.join('')}</cols>` : '';
}

/** A sheet with a bold header that stays in sight. Its texts stand in their cells, so none is held. */
export async function* sheetXml(table: TableValue, context: TableContext): AsyncGenerator<string> {
  const { columns, batches } = openTable(table, context);
  const letters = columns.map((_, at) => columnName(at));
  const rowCount = Array.isArray(table) ? table.length : table.rowCount;
  let line = 0;

  function rowXml(row: Row): string {
    let xml = `<row r="${++line}">`;
    row.forEach((cell, at) => {
      if (cell === null) return;
      const [name, { length }] = [
        `${letters[at] ?? ''}${line}`,
        typeof cell === 'number' ? '' : asText(cell),
      ];
      if (length > LONGEST_CELL) {
        const place =
          line === 1
            ? `The name of column ${at + 1}`
            : `Row ${line - 1} of column "${columns[at] ?? ''}"`;
        throw new Error(
          `${place} has ${counted(length, 'character')}, and a cell of a workbook holds at most ${counted(LONGEST_CELL, 'character')}. Shorten it, or write CSV or JSON.`,
        );
      }
      xml += line === 1 ? textCell(name, asText(cell), STYLE.header) : cellXml(name, cell);
    });
    return `${xml}</row>`;
  }

  const start = (rows: Row[]) =>
    `${XML}<worksheet xmlns="${MAIN}"><dimension ref="A1:${letters.at(-1) ?? 'A'}${rowCount + 1}"/>` +
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>' +
    `${widths(columns, rows.slice(0, ROWS_MEASURED))}<sheetData>${rowXml(columns)}`;

  // The same rows are measured however they are batched, so that equal tables give equal files.
  let waiting: Row[] = [];
  for await (const batch of batches) {
    waiting = waiting.concat(batch);
    if (line === 0 && waiting.length < ROWS_MEASURED) continue;
    if (line === 0) yield start(waiting);
    yield waiting.splice(0).map(rowXml).join('');
  }
  if (line === 0) yield start(waiting);
  yield `${waiting.map(rowXml).join('')}</sheetData></worksheet>`;
}
