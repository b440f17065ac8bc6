import { readFile, type FileValue } from '../../blobs/file.ts';
import type { TableHandle } from '../handle.ts';
import { firstBytes } from '../read/bytes.ts';
import { nameColumns } from '../read/header.ts';
import type { ReadOptions } from '../read/options.ts';
import { storeRows, type Reading } from '../read/store-rows.ts';
import { chooseSheets, sampleRows } from './choose-sheets.ts';
import { refuseOfficeFile } from './containers.ts';
import { findMerges } from './merges.ts';
import { findSheetHeader } from './sheet-header.ts';
import { SheetsPass, type SheetLayout } from './sheets-pass.ts';
import { openWorkbook, type Sheet, type Workbook } from './workbook.ts';

/** A preview does not wait for the merged cells of a sheet whose XML is larger. */
const LARGEST_SEARCHED = 50_000_000;
/** How far above a chosen header line the names of its groups may stand. */
const GROUP_ROWS = 3;

async function layoutsOf(
  workbook: Workbook,
  sheets: Sheet[],
  { headerLine }: ReadOptions,
  { progress, sample }: Reading,
): Promise<SheetLayout[]> {
  const total = sheets.reduce((sum, { entry }) => sum + (entry?.size ?? 0), 0);
  const layouts: SheetLayout[] = [];
  let offset = 0;
  for (const sheet of sheets) {
    const [start, size] = [offset, sheet.entry?.size ?? 0];
    offset += size;
    const onRead = (done: number) => progress({ done: start + done, total, unit: 'bytes' });
    const isSearched = !sample || size <= LARGEST_SEARCHED;
    const merges = isSearched ? await findMerges(sheet, { ...workbook, onRead }) : [];
    const rows = await sampleRows(workbook, sheet, (headerLine ?? 0) - GROUP_ROWS);
    const header = headerLine === 0 ? undefined : findSheetHeader(rows, merges, headerLine);
    if (headerLine && !header) {
      throw new Error(
        `Sheet "${sheet.name}" in "${workbook.fileName}" has nothing on or after row ${headerLine}. Lower "headerLine".`,
      );
    }
    layouts.push({ sheet, header, merges, onRead });
  }
  return layouts;
}

/** Streams a workbook's sheets into a table. Only its shared texts are held in memory. */
export async function readXlsx(
  file: FileValue,
  options: ReadOptions,
  reading: Reading,
): Promise<TableHandle> {
  const [firstByte] = await firstBytes(readFile(reading.blobs, file), 1);
  if (firstByte === 0xd0) await refuseOfficeFile(file, reading);
  const workbook = await openWorkbook(file, reading);
  const { findings } = reading;
  findings.format = 'xlsx';
  try {
    const { chosen, notes } = await chooseSheets(workbook, options);
    findings.sheets = workbook.sheets.map((sheet) => {
      return { name: sheet.name, isHidden: sheet.isHidden, isRead: chosen.includes(sheet) };
    });
    findings.notes.push(...notes);
    const layouts = await layoutsOf(workbook, chosen, options, reading);
    findings.headerLine = layouts[0]?.header?.line ?? 0;

    const names = layouts.flatMap(({ header }) => nameColumns(header?.cells ?? []));
    const sheetColumn = options.allSheets
      ? nameColumns([...new Set(names), 'sheet']).at(-1)
      : undefined;
    const open = () => new SheetsPass(workbook, layouts, options, sheetColumn);
    return await storeRows(
      { name: file.name, kind: 'sheet', is1904: workbook.is1904, open },
      options,
      reading,
    );
  } finally {
    await workbook.strings.close();
  }
}
