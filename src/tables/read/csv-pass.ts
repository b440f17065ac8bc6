import { unguarded } from '../formula-guard.ts';
import { LIMITS } from '../limits.ts';
import { counted, quoted } from '../wording.ts';
import type { BadRows } from './bad-rows.ts';
import { Body, type Margins } from './body.ts';
import { RecordSplitter, type CsvRecord, type Dialect } from './csv-records.ts';
import { warning, type Note } from './findings.ts';
import { nameColumns } from './header.ts';
import { isBlank, type Heading, type Pass, type SourceRecord } from './source.ts';
import type { TextFile } from './text.ts';

export interface Layout extends Dialect, Margins {
  /** Lines before this one are not part of the table. */
  firstLine: number;
  hasHeader: boolean;
}

export class CsvPass implements Pass {
  private readonly body: Body;
  private named: Heading[] = [];
  private isSpaced = false;

  constructor(
    private readonly file: TextFile,
    private readonly layout: Layout,
    private readonly badRows: BadRows,
  ) {
    const isRejected = ({ cells }: SourceRecord) => badRows.skips && !this.isRightWidth(cells);
    this.body = new Body({ ...layout, isRejected });
  }

  async *rows(): AsyncGenerator<SourceRecord[]> {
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
      yield this.dataIn(splitter.push(piece));
      splitter.checkLength(this.file.name);
    }
    yield this.dataIn(splitter.end());
    this.body.end();
  }

  headings(): Heading[] {
    return this.named;
  }

  notes(): Note[] {
    if (!this.body.first) return [warning('The file is empty.')];
    const trimmed = { text: 'Spaces follow the separators, so cells are trimmed.' };
    return [...this.body.notes(), ...(this.isSpaced ? [trimmed] : [])];
  }

  private dataIn(records: CsvRecord[]): SourceRecord[] {
    const faulty = records.findIndex(({ misquoted }) => misquoted);
    const rows = this.body.take(faulty < 0 ? records : records.slice(0, faulty));
    if (this.body.first && this.named.length === 0) this.name(this.body.first);
    const data = rows.filter((record) => this.fits(record));
    if (faulty < 0) return data;
    throw new Error(
      `Line ${records[faulty]?.line ?? 1} of "${this.file.name}" has a quoted cell that is not closed where the cell ends. Close the quote, and double any quote inside it ("").`,
    );
  }

  private isRightWidth(cells: string[]): boolean {
    const { header, namedWidth } = this.body;
    if (cells.length < namedWidth) return false;
    return cells.length <= header.length || cells.slice(header.length).every(isBlank);
  }

  private fits(record: SourceRecord): boolean {
    const { cells } = record;
    if (this.isRightWidth(cells)) {
      if (this.isSpaced) record.cells = cells.map((cell) => cell.trim());
      return true;
    }
    const { separator } = this.layout;
    const { first, header } = this.body;
    const asWritten = (cell: string) =>
      cell.includes(separator) || /^"|[\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
    this.badRows.add(
      record,
      cells.map(asWritten).join(separator),
      `has ${counted(cells.length, 'cell')} where line ${first?.line ?? 1} has ${header.length}: ${quoted(cells.join(separator))}`,
      'Correct it, set "separator", "headerLine" or "footerRows" if the file was misread',
    );
    return false;
  }

  private name({ cells, line }: SourceRecord): void {
    if (cells.length > LIMITS.columns) {
      throw new Error(
        `Line ${line} of "${this.file.name}" has more than ${counted(LIMITS.columns, 'cell')}, too many for the columns of a table. Check "separator" and the file's line breaks.`,
      );
    }
    const header = this.body.header.map(unguarded);
    this.named = nameColumns(header).map((name, at) => ({ name, given: header[at] ?? '' }));
    const later = cells.slice(1, this.body.namedWidth);
    this.isSpaced = later.length > 0 && later.every((cell) => cell.startsWith(' '));
  }
}
