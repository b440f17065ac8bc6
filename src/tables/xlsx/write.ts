import { writeArchive } from '../../blobs/archive.ts';
import { openTable, type TableContext, type TableValue } from '../table.ts';
import { counted, quoted } from '../wording.ts';
import { MOST_COLUMNS } from './cell-names.ts';
import { fixedParts, sheetPath } from './write-parts.ts';
import { sheetXml } from './write-sheet.ts';

/** One more row holds the header. */
const MOST_ROWS = 1_048_575;
const SHEET_NAME = /^(?!'|history$)[^\\/?*[\]:\p{Cc}]+(?<!')$/iu;
const LONGEST_NAME = 31;

export interface NamedTable {
  name: string;
  table: TableValue;
}

function check({ name, table }: NamedTable, earlier: NamedTable[], context: TableContext): void {
  if (!SHEET_NAME.test(name) || name.length > LONGEST_NAME) {
    throw new Error(
      `Excel does not take ${quoted(name)} as the name of a sheet. Use 1 to ${LONGEST_NAME} characters, none of \\ / ? * [ ] :, no apostrophe at either end, and not "History".`,
    );
  }
  if (earlier.some((other) => other.name.toLowerCase() === name.toLowerCase())) {
    throw new Error(`Two sheets are named ${quoted(name)}. Give each a name of its own.`);
  }
  const sizes = [
    [Array.isArray(table) ? table.length : table.rowCount, MOST_ROWS, 'row'],
    [openTable(table, context).columns.length, MOST_COLUMNS, 'column'],
  ] as const;
  for (const [count, most, noun] of sizes) {
    if (count <= most) continue;
    throw new Error(
      `The table for sheet ${quoted(name)} has ${counted(count, noun)}, and a sheet holds at most ${counted(most, noun)}. Make it smaller, or write CSV.`,
    );
  }
}

async function* encoded(texts: AsyncIterable<string>) {
  const encoder = new TextEncoder();
  for await (const text of texts) yield encoder.encode(text);
}

/** The bytes of a workbook with a sheet for each table. Equal tables give equal bytes. */
export function writeXlsx(sheets: NamedTable[], context: TableContext): AsyncIterable<Uint8Array> {
  sheets.forEach((sheet, at) => check(sheet, sheets.slice(0, at), context));
  const parts = [
    ...fixedParts(sheets.map(({ name }) => name)),
    ...sheets.map(({ table }, at) => ({
      name: `xl/${sheetPath(at)}`,
      content: encoded(sheetXml(table, context)),
    })),
  ];
  return writeArchive(parts);
}
