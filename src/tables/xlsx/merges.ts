import type { SourceRecord } from '../read/source.ts';
import { counted } from '../wording.ts';
import { columnIndex, MOST_COLUMNS } from './cell-names.ts';
import type { Sheet } from './workbook.ts';
import { textOf, type XmlContext } from './xml.ts';

/** Cells merged into one. Rows count from 1 and columns from 0, and both ends belong to it. */
export interface Merge {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

const MOST_MERGES = 500_000;
const MERGE = /<(?:[\w.-]+:)?mergeCell\s[^<>]*?ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)["']/g;

/** They are listed after the last row. A plain search finds them much sooner than a parser would. */
export async function findMerges({ entry, name }: Sheet, context: XmlContext): Promise<Merge[]> {
  const merges: Merge[] = [];
  let rest = '';
  for await (const piece of entry ? textOf(entry, context) : []) {
    const text = rest + piece;
    const end = text.lastIndexOf('>') + 1;
    rest = text.slice(Math.max(end, text.length - 1000));
    if (!text.includes('mergeCell')) continue;
    for (const [, from = '', top, to = '', bottom] of text.slice(0, end).matchAll(MERGE)) {
      const [left, right] = [columnIndex(from), Math.min(columnIndex(to), MOST_COLUMNS - 1)];
      merges.push({ top: Number(top), bottom: Number(bottom), left, right });
    }
    if (merges.length > MOST_MERGES) {
      throw new Error(
        `Sheet "${name}" in "${context.fileName}" has more than ${counted(MOST_MERGES, 'merged range')}, which is the limit. Unmerge them, or save the sheet as CSV.`,
      );
    }
  }
  return merges.sort((a, b) => a.top - b.top);
}

/** A value that is merged down over several rows is shown for each of them, and so belongs to each. */
export class MergedRows {
  filledCells = 0;
  private readonly tall: Merge[];
  private next = 0;
  private open: { merge: Merge; first: SourceRecord }[] = [];

  constructor(merges: Merge[]) {
    this.tall = merges.filter(({ top, bottom }) => bottom > top);
  }

  /** Takes the rows of data in order. */
  fill(record: SourceRecord): void {
    const { line, cells, values = [] } = record;
    if (this.open.length > 0) this.open = this.open.filter(({ merge }) => merge.bottom >= line);
    for (const { merge, first } of this.open) {
      const { left } = merge;
      if (!first.cells[left] || cells[left]) continue;
      while (cells.length < left) cells.push('');
      [cells[left], values[left]] = [first.cells[left], first.values?.[left]];
      this.filledCells++;
    }
    for (let merge; (merge = this.tall[this.next]) && merge.top <= line; this.next++) {
      if (merge.top === line) this.open.push({ merge, first: record });
    }
  }
}
