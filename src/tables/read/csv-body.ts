import { LIMITS } from '../limits.ts';
import { counted, quoted } from '../wording.ts';
import { BadRows } from './bad-rows.ts';
import { isFigure } from './csv-header.ts';
import { isBlank, RecordSplitter, type CsvRecord, type Dialect } from './csv-records.ts';
import type { TextFile } from './text.ts';

export interface Layout extends Dialect {
  /** Lines before this one are not part of the table. */
  firstLine: number;
  hasHeader: boolean;
}

/** One pass over a CSV file, which parts the rows of data from everything else. */
export class CsvBody {
  /** Trimmed, and empty for a column without a name. Known once there is a row, or at the end. */
  header: string[] = [];
  readonly badRows: BadRows;
  private headerLine = 0;
  private namedWidth = 0;
  private mayRepeat = false;
  private isSpaced = false;
  private blankRows = 0;
  private repeatedHeaders = 0;
  private last: CsvRecord | undefined;

  constructor(
    private readonly file: TextFile,
    private readonly layout: Layout,
    skipBadRows: boolean | undefined,
  ) {
    this.badRows = new BadRows(file.name, skipBadRows);
  }

  async *rows(): AsyncGenerator<CsvRecord[]> {
    const { firstLine, newline } = this.layout;
    const splitter = new RecordSplitter(this.layout, firstLine);
    let line = 1;
    for await (let piece of this.file.pieces()) {
      // Cut off as plain lines, since a title need not follow the rules for quotes.
      while (line < firstLine && piece.includes(newline)) {
        piece = piece.slice(piece.indexOf(newline) + 1);
        line++;
      }
      if (line < firstLine) continue;
      yield splitter.push(piece).filter((record) => this.isData(record));
      splitter.checkLength(this.file.name);
    }
    yield splitter.end().filter((record) => this.isData(record));
  }

  notes(): string[] {
    const { headerLine, blankRows, repeatedHeaders, last, layout } = this;
    const isTotal = /^\s*(grand )?(total|sum|summe|gesamt)\b/i.test(last?.cells[0] ?? '');
    return [
      layout.hasHeader && headerLine > 1 && `The header is on line ${headerLine}.`,
      this.header.some(isFigure) &&
        `Line ${headerLine} is taken as the header. If it is data, set "headerLine" to 0.`,
      this.isSpaced && 'Spaces follow the separators, so cells are trimmed.',
      headerLine === 0 && 'The file is empty.',
      blankRows > 0 && `Skipped ${counted(blankRows, 'blank row')}.`,
      repeatedHeaders > 0 && `Skipped ${counted(repeatedHeaders, 'repeat')} of the header.`,
      last && isTotal && `Line ${last.line} looks like a total. It is read as a row like the rest.`,
    ].filter((note) => typeof note === 'string');
  }

  private isData(record: CsvRecord): boolean {
    const { cells, line } = record;
    if (record.misquoted) {
      throw new Error(
        `Line ${line} of "${this.file.name}" has a quoted cell that is not closed where the cell ends. Close the quote, and double any quote inside it ("").`,
      );
    }
    if (cells.every(isBlank)) {
      this.blankRows++;
      return false;
    }
    if (this.headerLine === 0) {
      this.takeHeader(record);
      if (this.layout.hasHeader) return false;
    }

    const width = this.header.length;
    if (
      cells.length < this.namedWidth ||
      (cells.length > width && !cells.slice(width).every(isBlank))
    ) {
      this.badRows.add(
        line,
        `has ${counted(cells.length, 'cell')} where line ${this.headerLine} has ${width}: ${quoted(cells.join(this.layout.separator))}`,
        'Correct it, set "separator" or "headerLine" if the file was misread',
      );
      return false;
    }
    if (this.mayRepeat && this.header.every((name, index) => name === cells[index]?.trim())) {
      this.repeatedHeaders++;
      return false;
    }
    if (this.isSpaced) record.cells = cells.map((cell) => cell.trim());
    this.last = record;
    return true;
  }

  private takeHeader({ cells, line }: CsvRecord): void {
    if (cells.length > LIMITS.columns) {
      throw new Error(
        `Line ${line} of "${this.file.name}" has more than ${counted(LIMITS.columns, 'cell')}, too many for the columns of a table. Check "separator" and the file's line breaks.`,
      );
    }
    this.headerLine = line;
    this.header = cells.map((cell) => (this.layout.hasHeader ? cell.trim() : ''));
    this.namedWidth = cells.findLastIndex((cell) => !isBlank(cell)) + 1;
    const later = cells.slice(1, this.namedWidth);
    this.isSpaced = later.length > 0 && later.every((cell) => cell.startsWith(' '));
    // A single word or a row of figures may well turn up again as data.
    this.mayRepeat = this.namedWidth > 1 && !this.header.some(isFigure);
  }
}
