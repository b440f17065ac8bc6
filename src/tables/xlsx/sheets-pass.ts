import { Body } from '../read/body.ts';
import { warning, type Note } from '../read/findings.ts';
import { nameColumns } from '../read/header.ts';
import type { ReadOptions } from '../read/options.ts';
import type { Heading, Pass, SourceRecord } from '../read/source.ts';
import { counted } from '../wording.ts';
import { MergedRows, type Merge } from './merges.ts';
import { SheetRows } from './sheet-rows.ts';
import type { Sheet, Workbook } from './workbook.ts';

/** What is known of a sheet before its rows are read. */
export interface SheetLayout {
  sheet: Sheet;
  header: SourceRecord | undefined;
  merges: Merge[];
  onRead: (done: number) => void;
}

/** The rows of one sheet, or of several under one another with their columns matched by name. */
export class SheetsPass implements Pass {
  private readonly named: Heading[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly remarks: (() => Note[])[] = [];

  constructor(
    private readonly workbook: Workbook,
    private readonly layouts: SheetLayout[],
    private readonly options: ReadOptions,
    /** The name of a first column that tells each row's sheet. */
    private readonly sheetColumn?: string,
  ) {
    if (sheetColumn) this.indexOf({ name: sheetColumn });
  }

  async *rows(): AsyncGenerator<SourceRecord[]> {
    for (const layout of this.layouts) yield* this.rowsOf(layout);
  }

  headings(): Heading[] {
    return this.named;
  }

  notes(): Note[] {
    return this.remarks.flatMap((notes) => notes());
  }

  private async *rowsOf({ sheet, header, merges, onRead }: SheetLayout) {
    const body = new Body({ ...this.options, hasHeader: this.options.headerLine !== 0 });
    const source = new SheetRows(this.workbook, sheet);
    const merged = new MergedRows(merges);
    this.remarks.push(() => {
      const filled = `Gave ${counted(merged.filledCells, 'cell')} of sheet "${sheet.name}" the value of the cell that they are merged with.`;
      return [
        ...(body.first ? body.notes() : [warning(`Sheet "${sheet.name}" is empty.`)]),
        ...source.notes(),
        ...(merged.filledCells > 0 ? [{ text: filled }] : []),
      ];
    });

    const places: number[] = [];
    const widen = (width: number) => {
      const given = Array.from({ length: width }, (_, at) => body.header[at] ?? '');
      for (const [at, name] of nameColumns(given).entries())
        places[at] ??= this.indexOf({ name, given: given[at] });
    };

    if (header) body.take([header]);
    widen(body.header.length);
    let line = header?.line ?? 0;
    const start = line;
    for await (const batch of source.batches(onRead)) {
      const records: SourceRecord[] = [];
      for (const record of batch) {
        if (record.line <= start) continue;
        if (record.line > line + 1 && line > 0) body.skipBlank(record.line - line - 1);
        line = record.line;
        merged.fill(record);
        if (record.cells.length > places.length) widen(record.cells.length);
        records.push(...body.take([record]));
      }
      yield this.sheetColumn ? records.map((record) => stacked(record, places)) : records;
    }
    body.end();
  }

  private indexOf(heading: Heading): number {
    const index = this.indexes.get(heading.name) ?? this.named.push(heading) - 1;
    this.indexes.set(heading.name, index);
    return index;
  }
}

function stacked(record: SourceRecord, places: number[]): SourceRecord {
  const cells = [record.sheet ?? ''];
  const values: SourceRecord['values'] = [record.sheet];
  record.cells.forEach((cell, at) => {
    const place = places[at] ?? 0;
    [cells[place], values[place]] = [cell, record.values?.[at]];
  });
  return { ...record, cells, values };
}
