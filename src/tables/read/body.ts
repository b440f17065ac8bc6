import { counted } from '../wording.ts';
import { isMissing } from './amounts.ts';
import { warning, type Note } from './findings.ts';
import { Footer } from './footer.ts';
import { isFigure } from './header.ts';
import { isBlank, subjectAt, type SourceRecord } from './source.ts';

export interface Margins {
  subheaderRows?: number;
  footerRows?: number;
}

interface Settings extends Margins {
  hasHeader: boolean;
  /** Whether a remark below the table is a bad row like any other, and not a footer. */
  isRejected?: (record: SourceRecord) => boolean;
}

/** Parts the rows of data in a CSV file or a sheet from its header, blank rows and footer. */
export class Body {
  /** Trimmed, and empty for a column without a name. */
  header: string[] = [];
  /** The first record that is not blank: the header, if there is one. */
  first: SourceRecord | undefined;
  /** How many cells there are up to the last that has a name. */
  namedWidth = 0;
  private readonly footer: Footer;
  private mayRepeat = false;
  private isSetApart = false;
  private readonly firstRows: SourceRecord[] = [];
  private subheaders = 0;
  private blankRows = 0;
  private repeatedHeaders = 0;

  constructor(private readonly settings: Settings) {
    this.footer = new Footer(settings.footerRows);
  }

  /** The rows of data among these records and those held back before. */
  take(records: SourceRecord[]): SourceRecord[] {
    const rows: SourceRecord[] = [];
    for (const record of records) {
      const { cells, values } = record;
      if (cells.every(isBlank) && !values?.some((value) => value !== undefined)) {
        this.skipBlank(1);
        continue;
      }
      if (!this.first) {
        this.takeHeader(record);
        if (this.settings.hasHeader) continue;
      }
      if (this.mayRepeat && this.header.every((name, at) => name === (cells[at]?.trim() ?? ''))) {
        this.repeatedHeaders++;
        continue;
      }
      if (this.subheaders < (this.settings.subheaderRows ?? 0)) {
        this.subheaders++;
        continue;
      }
      const mayBeRemark = this.namedWidth > 1 && !this.settings.isRejected?.(record);
      this.footer.pass(record, mayBeRemark, this.isSetApart, rows);
      this.isSetApart = false;
      if (this.firstRows.length < 2) this.firstRows.push(record);
    }
    return rows;
  }

  skipBlank(count: number): void {
    this.blankRows += count;
    this.isSetApart = this.firstRows.length > 0;
  }

  end(): void {
    this.footer.end();
  }

  notes(): Note[] {
    const { first, blankRows, repeatedHeaders } = this;
    if (!first) return [];
    const where = first.sheet === undefined ? '' : ` of sheet "${first.sheet}"`;
    const line = `${first.sheet === undefined ? 'line' : 'row'} ${first.line}`;
    const isDoubtful = this.header.some(isFigure);
    return [
      this.settings.hasHeader && first.line > 1 && { text: `The header${where} is on ${line}.` },
      isDoubtful &&
        warning(
          `${subjectAt(first)} is taken as the header. If it is data, set "headerLine" to 0.`,
          {
            label: 'It is data',
            input: { headerLine: 0 },
          },
        ),
      blankRows > 0 && { text: `Skipped ${counted(blankRows, 'blank row')}${where}.` },
      repeatedHeaders > 0 && {
        text: `Skipped ${counted(repeatedHeaders, 'repeat')} of the header${where}.`,
      },
      ...this.subheaderNotes(),
      ...this.footer.notes(),
    ].filter((note) => note !== false);
  }

  /** A row of words above figures, such as their units. */
  private subheaderNotes(): Note[] {
    const [row, next] = this.firstRows;
    if (!row || !next || this.settings.subheaderRows !== undefined) return [];
    const labels = (cell: string, at: number) =>
      !isBlank(cell) && !isMissing(cell) && isFigure(next.cells[at] ?? '');
    if (row.cells.some((cell) => /^\s*[-+]?\d/.test(cell)) || !row.cells.some(labels)) return [];
    const text = `${subjectAt(row)} has words where the next has figures, and is read as a row. If it belongs to the header, as units do, set "subheaderRows" to 1.`;
    return [warning(text, { label: 'Leave it out', input: { subheaderRows: 1 } })];
  }

  private takeHeader(record: SourceRecord): void {
    this.first = record;
    this.header = record.cells.map((cell) => (this.settings.hasHeader ? cell.trim() : ''));
    this.namedWidth = record.cells.findLastIndex((cell) => !isBlank(cell)) + 1;
    // A single word or a row of figures may well turn up again as data.
    this.mayRepeat = this.namedWidth > 1 && !this.header.some(isFigure);
  }
}
