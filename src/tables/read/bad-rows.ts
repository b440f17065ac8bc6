import type { BlobStore } from '../../blobs/store.ts';
import type { Row } from '../batches.ts';
import type { TableHandle } from '../handle.ts';
import { TableWriter } from '../table-writer.ts';
import { counted } from '../wording.ts';
import { ReadProblem, warning, type Note } from './findings.ts';
import { subjectAt, type Place } from './source.ts';

const REJECTS_LOGGED = 10;

/** Stops at the first bad row, or if the user chose so, gathers them into a table of their own. */
export class BadRows {
  private count = 0;
  private readonly examples: Note[] = [];
  private unsaved: [number, string, string][] = [];
  private readonly writer: TableWriter;

  constructor(
    private readonly fileName: string,
    readonly skips: boolean,
    blobs: BlobStore,
  ) {
    this.writer = new TableWriter(blobs);
  }

  /** `problem` goes on from the row's place, and `text` is the row as its file has it. */
  add(place: Place, text: string, problem: string, advice = 'Correct it'): void {
    if (!this.skips) {
      throw new ReadProblem(
        `${subjectAt(place, this.fileName)} ${problem}. ${advice}, or turn on "skipBadRows" to leave such rows out.`,
        [{ label: 'Skip bad rows', input: { skipBadRows: true } }],
      );
    }
    const reason = `${subjectAt(place)} ${problem}.`;
    if (this.count++ < REJECTS_LOGGED) this.examples.push({ text: reason });
    this.unsaved.push([place.line, reason, text]);
  }

  /** Rows are refused for their shape before they are for a cell, so they come out of order. */
  async save(): Promise<void> {
    const rows: Row[] = this.unsaved.sort(([a], [b]) => a - b);
    this.unsaved = [];
    await this.writer.add(rows);
  }

  notes(): Note[] {
    if (this.count === 0) return [];
    const text = `Rejected ${counted(this.count, 'bad row')}. See "rejects" in the result.`;
    return [warning(text), ...this.examples];
  }

  /** What the table's handle says about them. */
  async finish(): Promise<Pick<TableHandle, 'rejected' | 'rejects'>> {
    if (!this.skips) return {};
    await this.save();
    return { rejected: this.count, rejects: await this.writer.finish(['line', 'reason', 'text']) };
  }
}
