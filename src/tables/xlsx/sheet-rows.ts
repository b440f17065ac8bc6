import { LIMITS } from '../limits.ts';
import type { Note } from '../read/findings.ts';
import type { SourceRecord } from '../read/source.ts';
import { counted } from '../wording.ts';
import { columnIndex, MOST_COLUMNS } from './cell-names.ts';
import { CellReader, type RawCell } from './cells.ts';
import { RichText } from './shared-strings.ts';
import type { Sheet, Workbook } from './workbook.ts';
import { damaged, parsing, type Attributes } from './xml.ts';

/** A row with one cell far to the right is long, so batches are bounded by their cells. */
const CELLS_PER_BATCH = 200_000;

/** The rows that a sheet's XML has, whatever they hold. Empty ones are often left out of it. */
export class SheetRows {
  private readonly reader: CellReader;
  private readonly rich = new RichText();
  private done: { line: number; cells: RawCell[] }[] = [];
  private row: RawCell[] = [];
  private rowCharacters = 0;
  private line = 0;
  private cell: RawCell | undefined;
  private isInValue = false;
  private isInData = false;
  private lastString = -1;
  private hiddenRows = 0;

  constructor(
    private readonly workbook: Workbook,
    private readonly sheet: Sheet,
  ) {
    this.reader = new CellReader(workbook);
  }

  async *batches(onRead?: (done: number) => void): AsyncGenerator<SourceRecord[]> {
    const { entry, name: sheet } = this.sheet;
    if (!entry) return;
    const pieces = parsing(entry, this, { ...this.workbook, onRead });
    try {
      while (!(await pieces.next()).done) {
        await this.workbook.strings.loadThrough(this.lastString);
        let [batch, size]: [SourceRecord[], number] = [[], 0];
        for (const { line, cells } of this.done.splice(0)) {
          const record: Required<SourceRecord> = { line, sheet, cells: [], values: [] };
          for (const cell of cells) this.reader.read(cell, record);
          batch.push(record);
          if ((size += record.cells.length) < CELLS_PER_BATCH) continue;
          yield batch;
          [batch, size] = [[], 0];
        }
        yield batch;
      }
    } finally {
      await pieces.return();
    }
  }

  notes(): Note[] {
    const text = `Sheet "${this.sheet.name}" has ${counted(this.hiddenRows, 'hidden row')}. Those are read like the rest.`;
    return [...this.reader.notes(), ...(this.hiddenRows > 0 ? [{ text }] : [])];
  }

  open(name: string, { r, t, s, hidden }: Attributes): void {
    const { cell } = this;
    if (cell) {
      if (name === 'f') cell.hasFormula = true;
      else if (name === 'v') this.isInValue = cell.hasValue = true;
      else this.rich.open(name);
    } else if (name === 'c' && this.isInData) {
      const column = r ? columnIndex(r) : (this.row.at(-1)?.column ?? -1) + 1;
      if (column < 0 || column >= MOST_COLUMNS || this.row.length >= MOST_COLUMNS) {
        throw this.fault(`has a cell outside the sheet's ${counted(MOST_COLUMNS, 'column')}`);
      }
      const [type, style] = [t ?? 'n', Number(s ?? 0)];
      this.cell = { column, type, style, text: '', hasFormula: false, hasValue: false };
    } else if (name === 'row' && this.isInData) {
      this.line = Number(r) || this.line + 1;
      if (hidden === '1' || hidden === 'true') this.hiddenRows++;
    } else if (name === 'sheetData') this.isInData = true;
  }

  text(text: string): void {
    if (!this.cell) return;
    if (this.isInValue) this.cell.text += text;
    else this.rich.text(text);
    if ((this.rowCharacters += text.length) > LIMITS.rowCharacters) {
      throw this.fault(`has more than ${counted(LIMITS.rowCharacters, 'character')}`);
    }
  }

  close(name: string): void {
    const { cell } = this;
    if (!cell) {
      if (name === 'sheetData') this.isInData = false;
      if (name !== 'row' || !this.isInData) return;
      this.done.push({ line: this.line, cells: this.row });
      [this.row, this.rowCharacters] = [[], 0];
    } else if (name === 'v') this.isInValue = false;
    else if (name === 'is')
      [cell.text, cell.type, cell.hasValue] = [this.rich.take(), 'inlineStr', true];
    else if (name === 'c') {
      if (cell.type === 's') this.lastString = Math.max(this.lastString, Number(cell.text) || 0);
      this.row.push(cell);
      this.cell = undefined;
    } else this.rich.close(name);
  }

  private fault(problem: string): Error {
    return damaged(
      this.workbook.fileName,
      `row ${this.line} of sheet "${this.sheet.name}" ${problem}`,
    );
  }
}
