import type { Json } from '../../flow/json.ts';
import { fitsNumber } from '../exact-json.ts';
import { warning, type Note } from '../read/findings.ts';
import type { SourceRecord } from '../read/source.ts';
import { counted, quoted } from '../wording.ts';
import { columnName } from './cell-names.ts';
import { unescapeText } from './escapes.ts';
import { padDigits, type CellFormat } from './number-formats.ts';
import { isoToSerial, serialToText } from './serial.ts';
import type { Workbook } from './workbook.ts';

/** A cell as its sheet's XML has it. */
export interface RawCell {
  column: number;
  type: string;
  style: number;
  text: string;
  hasFormula: boolean;
  hasValue: boolean;
}

/** Each goes on from the cell's name, and is followed by how many such cells there are. */
const ODDITIES = {
  error: (text: string) => `holds the error ${text}, which is read as that text`,
  unsaved: () =>
    'has a formula whose result was never saved, and is read as empty. Open the workbook in a spreadsheet and save it, so that its formulas are worked out',
  long: (text: string) =>
    `holds ${quoted(text)}, which is read as text. A spreadsheet keeps 15 digits of a number, so if this is an id, check that it is whole`,
};

/** A spreadsheet shows 15 digits, which hides that 0.1 + 0.2 comes to 0.30000000000000004. */
function withoutNoise(value: number): number {
  const shown = Number(value.toPrecision(15));
  return shown === Number(value.toPrecision(12)) && Math.abs(value) < 1e12 ? shown : value;
}

/** Gives the cells of one sheet their values, and keeps count of those that may surprise. */
export class CellReader {
  private readonly oddities = new Map<keyof typeof ODDITIES, { first: string; count: number }>();

  constructor(private readonly workbook: Workbook) {}

  /** Puts the cell into the record. Text gets a value only if it is marked as nothing else. */
  read(raw: RawCell, record: Required<SourceRecord>): void {
    const { workbook } = this;
    const { column, type } = raw;
    const format = workbook.formats[raw.style] ?? {};
    const isPlaceholder = workbook.isUncalculated && raw.text === '0' && type === 'n';
    if (raw.hasFormula && (!raw.hasValue || isPlaceholder || (raw.text === '' && type === 'n'))) {
      this.count('unsaved', raw, record);
      return;
    }
    if (raw.text === '' && type !== 'inlineStr') return;

    let text = raw.text;
    let value: Json | undefined;
    if (type === 's') text = workbook.strings.at(Number(text));
    else if (type === 'inlineStr' || type === 'str') text = unescapeText(text);
    else if (type === 'b') text = String((value = text === '1' || text === 'true'));
    else if (type === 'e') this.count('error', raw, record);
    else if (type === 'd') text = value = this.isoDate(text, format);
    else text = String((value = this.number(raw, format, record)));
    if (format.isQuoted) value ??= text;
    if (text === '' && value === undefined) return;

    const { cells, values } = record;
    while (cells.length < column) cells.push('');
    cells[column] = text;
    if (value !== undefined) values[column] = value;
  }

  notes(): Note[] {
    return [...this.oddities.values()].map(({ first, count }) =>
      warning(
        count === 1 ? `${first}.` : `${first}. The sheet has ${counted(count, 'such cell')}.`,
      ),
    );
  }

  private isoDate(
    text: string,
    { date = { shows: 'date', hasFraction: true } }: CellFormat,
  ): string {
    return serialToText(isoToSerial(text) ?? NaN, date, false) ?? text;
  }

  private number(
    raw: RawCell,
    { date, digits }: CellFormat,
    record: SourceRecord,
  ): string | number {
    const { text } = raw;
    const value = Number(text) + 0;
    if (!Number.isFinite(value)) return text;
    const asDate = date && serialToText(value, date, this.workbook.is1904);
    if (asDate !== undefined) return asDate;
    if (digits && Number.isSafeInteger(value) && value >= 0)
      return padDigits(String(value), digits);
    if (text.length < 16 && Math.abs(value) < 1e15) return value;
    if (this.workbook.isExact) return value;
    if (Math.abs(value) < 1e15 || Math.abs(value) >= 1e21) return withoutNoise(value);

    const isWrittenOut = /^-?\d+$/.test(text) || !fitsNumber(text);
    const id = isWrittenOut ? text : String(value);
    this.count('long', { ...raw, text: id }, record);
    return id;
  }

  private count(kind: keyof typeof ODDITIES, { column, text }: RawCell, place: SourceRecord): void {
    const known = this.oddities.get(kind);
    if (known) known.count++;
    else {
      const name = `${columnName(column)}${place.line} of sheet "${place.sheet ?? ''}"`;
      this.oddities.set(kind, { first: `Cell ${name} ${ODDITIES[kind](text)}`, count: 1 });
    }
  }
}
