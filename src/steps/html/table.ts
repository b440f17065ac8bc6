import type { HtmlElement, HtmlRoot } from '../../documents/html/parse.ts';
import { LIMITS } from '../../tables/limits.ts';
import { nameColumns } from '../../tables/read/header.ts';
import { TableWriter } from '../../tables/table-writer.ts';
import { counted, quoted } from '../../tables/wording.ts';
import { childrenOf, openPage, textOf, type PageContext, type PageJob } from './page.ts';
import { finder } from './selectors.ts';

const MAX_CELLS = 5_000_000;

interface Job extends PageJob {
  selector?: string;
  number?: number;
  headerRows?: number;
}

/** The places that one merged cell covers all hold the same object. */
interface Cell {
  text: string;
  isHeading: boolean;
}
type GridRow = (Cell | undefined)[];

function chosenTable(page: HtmlRoot, { selector, number }: Job, { now }: PageContext): HtmlElement {
  const inside = finder('table', 'A table', now);
  const matches = finder(selector || 'table', '"selector"', now).all(page);
  const tables = [...new Set(matches.flatMap((at) => (at.name === 'table' ? at : inside.all(at))))];
  const table = tables[(number ?? 1) - 1];
  if (table && (number !== undefined || tables.length === 1)) return table;
  const where = selector ? `"${selector}"` : 'The page';
  if (tables.length === 0)
    throw new Error(`${where} has no table. What a page's scripts add is not in its HTML.`);
  const starts = tables
    .slice(0, 8)
    .map((each, at) => `${at + 1} starts ${quoted(textOf(each).split('\n', 1)[0] ?? '')}`);
  throw new Error(
    `${where} has ${counted(tables.length, 'table')}. Set "number" to choose one: ${starts.join(', ')}.`,
  );
}

/** Its sections in the order in which they are shown. A cell's rows end with its section. */
function gridOf(table: HtmlElement): { rows: GridRow[]; inHead: number } {
  let cells = 0;
  let characters = 0;
  function rowsOf(section: HtmlElement): GridRow[] {
    const lines = childrenOf(section, 'tr');
    const grid = lines.map((): GridRow => []);
    for (const [top, line] of lines.entries()) {
      let left = 0;
      for (const element of childrenOf(line, 'td', 'th')) {
        while (grid[top]?.[left]) left++;
        const { colspan = '', rowspan = '' } = element.attribs;
        const width = Math.min(1000, Math.max(1, parseInt(colspan) || 1));
        const height = parseInt(rowspan) === 0 ? Infinity : Math.max(1, parseInt(rowspan) || 1);
        const cell = { text: textOf(element), isHeading: element.name === 'th' };
        const covered = grid.slice(top, top + height);
        cells += covered.length * width;
        characters += covered.length * width * cell.text.length;
        if (
          cells > MAX_CELLS ||
          left + width > LIMITS.columns ||
          characters > LIMITS.listedCharacters
        )
          throw tooLarge();
        for (const row of covered) for (let at = left; at < left + width; at++) row[at] ??= cell;
        left += width;
      }
    }
    return grid.filter((row) => row.some((cell) => cell?.text));
  }
  const [head = [], ...rest] = ['thead', 'tbody', 'tfoot'].map((name) =>
    childrenOf(table, name).flatMap(rowsOf),
  );
  return { rows: [...head, ...rest.flat()], inHead: head.length };
}

const tooLarge = () =>
  new Error(
    `With its merged cells filled in, the table has more than ${counted(MAX_CELLS, 'cell')}, ${counted(LIMITS.columns, 'column')} or ${counted(LIMITS.listedCharacters, 'character')}. Split it.`,
  );

/** One cell across the whole table is a title, and names no column. */
const isTitle = (row: GridRow, width: number) =>
  width > 1 && row.length > 1 && new Set(row).size === 1;

function headerLength(rows: GridRow[], width: number): number {
  const isHeader = (row: GridRow) =>
    isTitle(row, width) || row.every((cell) => !cell?.text || cell.isHeading);
  const firstOfData = rows.findIndex((row) => !isHeader(row));
  const leading = rows.slice(0, Math.max(0, firstOfData));
  const last = leading.findLastIndex((row) => !isTitle(row, width));
  if (last >= 0) return last + 1;
  // A heading at the start of every row names the row, and so the first row is data too.
  return rows.every(([first, second]) => first?.isHeading && second && !second.isHeading)
    ? 0
    : leading.length + 1;
}

function columnNames(header: GridRow[], width: number): string[] {
  const named = header.filter((row) => !isTitle(row, width));
  const names = Array.from({ length: width }, (_, at) => {
    const cells = new Set((named.length > 0 ? named : header).map((row) => row[at]));
    return [...cells].flatMap((cell) => cell?.text.match(/\S+/g) ?? []).join(' ');
  });
  return nameColumns(names);
}

export async function readHtmlTable(job: Job, context: PageContext) {
  const { rows, inHead } = gridOf(chosenTable(await openPage(job, context), job, context));
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  if (width * rows.length > MAX_CELLS) throw tooLarge();
  const header = rows.splice(0, job.headerRows ?? (inHead || headerLength(rows, width)));
  context.log(`Took ${counted(header.length, 'row')} as the header.`);
  const columns = columnNames(header, width);
  const writer = new TableWriter(context.blobs);
  await writer.add(rows.map((row) => columns.map((_, at) => row[at]?.text || null)));
  return writer.finish(columns);
}
