import { didYouMean } from '../../flow/suggest.ts';
import { ReadProblem, warning, type Fix, type Note } from '../read/findings.ts';
import { filled } from '../read/header.ts';
import type { ReadOptions } from '../read/options.ts';
import type { SourceRecord } from '../read/source.ts';
import { quoted } from '../wording.ts';
import { SheetRows } from './sheet-rows.ts';
import type { Sheet, Workbook } from './workbook.ts';

const ROWS_SAMPLED = 200;
const SHEETS_NAMED = 12;
/** A sheet with fewer rows than this, and no two columns, is a page of remarks. */
const SHORTEST_LIST = 15;
const COVER =
  /^(?:cover|title|front|read ?me|about|notes?|info(?:rmation)?|instructions?|intro(?:duction)?|(?:table of )?contents|index|meta ?data|disclaimer|deckblatt)(?: (?:page|sheet))?$/i;

/** The first rows that are not blank, from a row on. */
export async function sampleRows(
  workbook: Workbook,
  sheet: Sheet,
  from = 1,
): Promise<SourceRecord[]> {
  const rows: SourceRecord[] = [];
  for await (const batch of new SheetRows(workbook, sheet).batches()) {
    for (const row of batch) if (row.line >= from && filled(row) > 0) rows.push(row);
    if (rows.length >= ROWS_SAMPLED) break;
  }
  return rows.slice(0, ROWS_SAMPLED);
}

const fixesFor = (sheets: Sheet[]): Fix[] =>
  sheets
    .slice(0, SHEETS_NAMED)
    .map(({ name }) => ({ label: 'Read this sheet', subject: name, input: { sheet: name } }));

function listed(sheets: Sheet[]): string {
  const names = sheets.slice(0, SHEETS_NAMED).map(({ name }) => quoted(name));
  return names.join(', ') + (sheets.length > SHEETS_NAMED ? ' and more' : '');
}

/** A number is a position if there is such a position, and text is a name if there is such a name. */
function findSheet({ sheets, fileName }: Workbook, wanted: string | number): Sheet {
  const text = String(wanted);
  const loose = (name: string) => name.trim().toLowerCase();
  const named =
    sheets.find(({ name }) => name === text) ??
    sheets.find(({ name }) => loose(name) === loose(text));
  const placed = sheets[Number(wanted) - 1];
  const sheet = typeof wanted === 'number' ? (placed ?? named) : (named ?? placed);
  if (sheet) return sheet;
  const hint = didYouMean(
    text,
    sheets.map(({ name }) => name),
  );
  throw new ReadProblem(
    `"${fileName}" has no sheet ${quoted(wanted)}.${hint} Its sheets are ${listed(sheets)}, counted from 1.`,
    fixesFor(sheets),
  );
}

/** The sheet asked for, or else the first visible one with a table, or all of those. */
export async function chooseSheets(
  workbook: Workbook,
  { sheet: wanted, allSheets }: ReadOptions,
): Promise<{ chosen: Sheet[]; notes: Note[] }> {
  const { sheets } = workbook;
  if (wanted !== undefined && wanted !== '')
    return { chosen: [findSheet(workbook, wanted)], notes: [] };
  if (sheets.length === 1) return { chosen: sheets, notes: [] };

  const used: Sheet[] = [];
  const lists: Sheet[] = [];
  const tables: Sheet[] = [];
  for (const sheet of sheets.filter(({ isHidden }) => !isHidden)) {
    const rows = await sampleRows(workbook, sheet);
    if (rows.length === 0) continue;
    used.push(sheet);
    if (COVER.test(sheet.name.trim())) continue;
    lists.push(sheet);
    const isWide = rows.filter((row) => filled(row) > 1).length > 1;
    if (isWide || rows.length >= SHORTEST_LIST) tables.push(sheet);
  }
  const best = [tables, lists, used].find(({ length }) => length > 0) ?? sheets.slice(0, 1);
  const chosen = allSheets ? best : best.slice(0, 1);

  const notes: Note[] = [];
  const others = used.filter((sheet) => !chosen.includes(sheet));
  const hidden = sheets.filter((sheet) => sheet.isHidden && !chosen.includes(sheet));
  if (others.length > 0 && allSheets) {
    notes.push(warning(`Left out as having no table: ${listed(others)}.`));
  } else if (others.length > 0) {
    const text = `Other sheets are not read: ${listed(others)}. Set "sheet" to choose one, or "allSheets" to stack them.`;
    notes.push(warning(text, { label: 'Stack all sheets', input: { allSheets: true } }));
  }
  if (hidden.length > 0) notes.push({ text: `Hidden sheets are not read: ${listed(hidden)}.` });
  return { chosen, notes };
}
