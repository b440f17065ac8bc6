import { openArchive, type Archive, type ArchiveEntry } from '../../blobs/archive.ts';
import type { FileValue } from '../../blobs/file.ts';
import type { TableContext } from '../table.ts';
import { notAWorkbook } from './containers.ts';
import { unescapeText } from './escapes.ts';
import { readFormat, type CellFormat } from './number-formats.ts';
import { SharedStrings } from './shared-strings.ts';
import { damaged, parse, type Attributes, type XmlContext } from './xml.ts';

/** How a workbook that Millrace wrote names its maker. */
export const APPLICATION = 'Millrace';
/** A part that only describes the workbook is held whole, so its size is bounded. */
const LARGEST_PART = 50_000_000;

export interface Sheet {
  name: string;
  isHidden: boolean;
  /** A sheet that is only a chart has none. */
  entry: ArchiveEntry | undefined;
}

export interface Workbook extends XmlContext {
  sheets: Sheet[];
  strings: SharedStrings;
  /** By the number that cells give as their style. */
  formats: CellFormat[];
  is1904: boolean;
  /** Its writer did not work its formulas out, and left that to whoever opens it. */
  isUncalculated: boolean;
  /** Its numbers come from a table and not from a spreadsheet's arithmetic. */
  isExact: boolean;
}

const isOn = (flag: string | undefined) => flag === '1' || flag === 'true';

function read(
  entry: ArchiveEntry | undefined,
  handler: Parameters<typeof parse>[1],
  context: XmlContext,
) {
  if (entry && entry.size > LARGEST_PART) {
    throw damaged(
      context.fileName,
      `its part "${entry.name}" has more than ${LARGEST_PART / 1e6} MB`,
    );
  }
  return entry && parse(entry, handler, context);
}

/** The parts that a part refers to. Their kinds end alike in strict and in ordinary workbooks. */
async function relations(archive: Archive, from: string, context: XmlContext) {
  const found: { id?: string; kind?: string; entry?: ArchiveEntry }[] = [];
  const open = (_: string, { Id: id, Type, Target }: Attributes) => {
    if (Target === undefined) return;
    const path = Target.startsWith('/') ? [] : from.split('/').slice(0, -1);
    for (const part of Target.split(/[\\/]/)) {
      if (part === '..') path.pop();
      else if (part !== '.' && part !== '') path.push(part);
    }
    found.push({ id, kind: Type?.split('/').at(-1), entry: archive.find(path.join('/')) });
  };
  await read(archive.find(from.replace(/[^/]*$/, '_rels/$&.rels')), { open }, context);
  return found;
}

async function readFormats(entry: ArchiveEntry | undefined, context: XmlContext) {
  const codes = new Map<number, string | undefined>();
  const formats: CellFormat[] = [];
  let list = '';
  const open = (name: string, { numFmtId = '0', formatCode, quotePrefix }: Attributes) => {
    const id = Number(numFmtId);
    if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) list = name;
    else if (name === 'numFmt' && list === 'numFmts') codes.set(id, formatCode?.slice(0, 255));
    else if (name === 'xf' && list === 'cellXfs') {
      formats.push({ ...readFormat(id, codes.get(id)), isQuoted: isOn(quotePrefix) });
    }
  };
  await read(entry, { open }, context);
  return formats;
}

/** Reads what describes the workbook, and none of its sheets. */
export async function openWorkbook(
  file: FileValue,
  { blobs, signal }: TableContext,
): Promise<Workbook> {
  const context = { fileName: file.name, signal };
  const archive = await openArchive(blobs, file);
  const top = await relations(archive, '', context);
  const main =
    top.find(({ kind }) => kind === 'officeDocument')?.entry ?? archive.find('xl/workbook.xml');
  if (!main?.name.endsWith('.xml')) throw notAWorkbook(file.name, archive);
  const parts = await relations(archive, main.name, context);
  const part = (wanted: string) =>
    parts.find(({ kind }) => kind === wanted)?.entry ?? archive.find(`xl/${wanted}.xml`);

  const sheets: Sheet[] = [];
  const flags = { is1904: false, isUncalculated: false, isExact: false };
  const open = (tag: string, attributes: Attributes) => {
    if (tag === 'workbookPr') flags.is1904 ||= isOn(attributes.date1904);
    if (tag === 'calcPr') flags.isUncalculated = isOn(attributes.fullCalcOnLoad);
    if (tag === 'fileVersion') flags.isExact = attributes.appName === APPLICATION;
    if (tag !== 'sheet') return;
    const { name = '', state = 'visible' } = attributes;
    const wanted = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    const { kind = 'worksheet', entry } = parts.find(({ id }) => id === wanted) ?? {};
    if (kind === 'worksheet' && !entry) throw damaged(file.name, `its sheet "${name}" is missing`);
    const isHidden = state !== 'visible';
    sheets.push({
      name: unescapeText(name),
      isHidden,
      entry: kind === 'worksheet' ? entry : undefined,
    });
  };
  await read(main, { open }, context);
  if (sheets.length === 0) throw notAWorkbook(file.name, archive);

  const formats = await readFormats(part('styles'), context);
  const strings = new SharedStrings(part('sharedStrings'), context);
  return { ...context, ...flags, sheets, formats, strings };
}
