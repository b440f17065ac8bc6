import Papa from 'papaparse';
import { LIMITS } from '../limits.ts';
import { counted } from '../wording.ts';
import type { SourceRecord } from './source.ts';

export interface Dialect {
  separator: string;
  /** `\n` covers `\r\n` too, and any mixture of the two. */
  newline: '\n' | '\r';
}

/** Its line is the one that it starts on. Line breaks inside quotes count. */
export interface CsvRecord extends SourceRecord {
  /** A quote is out of place, so the record may have swallowed the lines after it. */
  misquoted: boolean;
}

/** Cuts text into records. The result does not depend on the pieces that the text arrives in. */
export class RecordSplitter {
  private rest = '';

  constructor(
    private readonly dialect: Dialect,
    private line = 1,
  ) {}

  push(piece: string): CsvRecord[] {
    const { separator, newline } = this.dialect;
    const text = this.rest + piece;
    const records: CsvRecord[] = [];
    let start = 0;

    const step = ({ data, errors, meta }: Papa.ParseStepResult<string[][]>) => {
      const cells = data[0] ?? [];
      this.dropCarriageReturn(cells, text, start, meta.cursor);
      records.push({ cells, line: this.line, misquoted: errors.length > 0 });
      for (; start < meta.cursor; this.line++) start = text.indexOf(newline, start) + 1;
    };
    // The core parser, unlike Papa.parse, can leave an unfinished last record for the next piece.
    if (piece.includes(newline)) {
      new Papa.Parser({ delimiter: separator, newline, step }).parse(text, 0, true);
    }
    this.rest = text.slice(start);
    return records;
  }

  end(): CsvRecord[] {
    // Old Windows tools end a file with Ctrl+Z.
    if (this.rest.endsWith('\x1a')) this.rest = this.rest.slice(0, -1);
    const records = this.rest === '' ? [] : this.push(this.dialect.newline);
    if (this.rest !== '') records.push({ cells: [this.rest], line: this.line, misquoted: true });
    return records;
  }

  /** An unclosed quote would otherwise pull the rest of the file into memory. */
  checkLength(fileName: string): void {
    if (this.rest.length <= LIMITS.rowCharacters) return;
    throw new Error(
      `Line ${this.line} of "${fileName}" starts a row of more than ${counted(LIMITS.rowCharacters, 'character')}. Look there for a quote that is never closed.`,
    );
  }

  /** The `\r` of a `\r\n` ends up in the last cell, unless that cell is quoted. */
  private dropCarriageReturn(cells: string[], text: string, start: number, end: number): void {
    const last = cells.at(-1);
    if (!last?.endsWith('\r')) return;
    const from = end - 1 - last.length;
    const startsCell = from === start || text.endsWith(this.dialect.separator, from);
    if (startsCell && text.startsWith(last, from)) cells[cells.length - 1] = last.slice(0, -1);
  }
}
