import type { BlobStore } from '../../blobs/store.ts';
import type { TableHandle } from '../handle.ts';
import { TableWriter } from '../table-writer.ts';
import type { TableContext } from '../table.ts';
import { BadRows } from './bad-rows.ts';
import { stillHolds, toRows, type Plan } from './cell-values.ts';
import { ColumnTypes } from './column-types.ts';
import type { Findings } from './findings.ts';
import type { ReadOptions } from './options.ts';
import type { Pass, Source, SourceRecord } from './source.ts';

export interface Reading extends TableContext {
  findings: Findings;
  /** Where the table goes. */
  target: BlobStore;
  /** For a preview: reading stops after about so many cells, and then sets `isCut`. */
  sample?: { cells: number; isCut?: boolean };
}

const trimmed = (record: SourceRecord): SourceRecord => ({
  ...record,
  cells: record.cells.map((cell) => cell.trim()),
  values: record.values?.map((value) => (typeof value === 'string' ? value.trim() : value)),
});

/**
 * A column's type depends on all of its cells, yet most files show it in their first rows. So rows
 * are stored as they are surveyed, and the file is read again only if a late cell changes a type.
 */
export async function storeRows(
  source: Source,
  options: ReadOptions,
  { findings, target, sample }: Reading,
): Promise<TableHandle> {
  const types = new ColumnTypes(source, options);
  const newBadRows = () => new BadRows(source.name, options.skipBadRows ?? false, target);

  async function* goodRows(pass: Pass, badRows: BadRows) {
    let cells = 0;
    for await (const records of pass.rows()) {
      if (sample && cells > sample.cells) {
        sample.isCut = true;
        return;
      }
      const headings = pass.headings();
      types.meet(headings);
      if (records.length > 0)
        yield types.fitting(options.trim ? records.map(trimmed) : records, badRows);
      await badRows.save();
      cells += Math.max(1000, records.length * headings.length);
    }
  }

  const badRows = newBadRows();
  const pass = source.open(badRows);
  let writer: TableWriter | undefined = new TableWriter(target);
  let plan: Plan | undefined;
  try {
    for await (const records of goodRows(pass, badRows)) {
      // No more columns will come in CSV, so a misspelt one need not wait for the end of the file.
      if (!plan && !sample && source.kind === 'text') types.checkNames();
      types.add(records);
      const earlier = plan;
      plan = types.plan();
      if (earlier && !stillHolds(earlier, plan)) writer = undefined;
      await writer?.add(toRows(records, plan));
    }
  } finally {
    findings.notes.push(...pass.notes(), ...badRows.notes());
  }

  types.meet(pass.headings());
  const columns = types.conclude(findings, sample?.isCut ?? false);
  if (plan && !stillHolds(plan, types.plan())) writer = undefined;
  if (!writer) {
    writer = new TableWriter(target);
    const [again, final] = [newBadRows(), types.plan()];
    for await (const records of goodRows(source.open(again), again)) {
      await writer.add(toRows(records, final));
    }
  }
  return { ...(await writer.finish(columns)), ...(await badRows.finish()) };
}
