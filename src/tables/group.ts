import type { Json } from '../flow/json.ts';
import { accumulatorMaker, keyOf, type Accumulator } from './aggregates.ts';
import type { Row } from './batches.ts';
import type { AggregateOp } from './choices.ts';
import { isEmpty } from './compare.ts';
import { cellError, fieldReader } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { LIMITS } from './limits.ts';
import { TableWriter } from './table-writer.ts';
import { openTable, type TableContext, type TableValue } from './table.ts';
import { counted, quoted } from './wording.ts';

interface Aggregate {
  op: AggregateOp;
  /** Without one, `count` counts rows. */
  field?: string;
  as?: string;
}

interface Group {
  cells: Row;
  accumulators: Accumulator[];
}

function resultColumns(by: string[], aggregates: Aggregate[]): string[] {
  const columns = [
    ...by,
    ...aggregates.map(({ op, field, as }) => as || (field ? `${op}_${field}` : op)),
  ];
  const repeated = columns.find((column, index) => columns.indexOf(column) < index);
  if (repeated !== undefined) {
    throw new Error(
      `The result would have two columns named "${repeated}". Remove one, or give an aggregate another name with "as".`,
    );
  }
  return columns;
}

/** One row for each combination of the `by` fields, in the order first seen. */
export async function groupTable(
  table: TableValue,
  by: string[],
  aggregates: Aggregate[],
  context: TableContext,
): Promise<TableHandle> {
  const names = resultColumns(by, aggregates);
  const { columns, batches } = openTable(table, context);
  const keyReaders = by.map((field) => fieldReader(columns, field));
  const inputs = aggregates.map(({ field = '' }) => ({
    field,
    read: field ? fieldReader(columns, field) : () => true,
  }));
  const makeAccumulator = accumulatorMaker();
  const groups = new Map<Json, Group>();

  function groupOf(cells: Row): Group {
    const key = keyOf(cells.length === 1 ? (cells[0] ?? null) : cells);
    let group = groups.get(key);
    if (group) return group;
    if (groups.size === LIMITS.groups) {
      throw new Error(
        `Grouping by ${by.map(quoted).join(', ')} makes more than ${counted(LIMITS.groups, 'group')}, which is the limit. Group by columns with fewer different values, or filter the table first.`,
      );
    }
    group = { cells, accumulators: aggregates.map(({ op }) => makeAccumulator(op)) };
    groups.set(key, group);
    return group;
  }

  // A total is there even when no rows are.
  const total = by.length === 0 ? groupOf([]) : undefined;
  let rowNumber = 0;
  for await (const batch of batches) {
    for (const row of batch) {
      rowNumber++;
      const { accumulators } = total ?? groupOf(keyReaders.map((read) => read(row)));
      inputs.forEach(({ field, read }, index) => {
        const cell = read(row);
        const problem = isEmpty(cell) ? undefined : accumulators[index]?.add(cell);
        if (problem) throw cellError(field, rowNumber, cell, problem);
      });
    }
  }

  const writer = new TableWriter(context.blobs);
  await writer.add(resultRows(groups.values(), names, context.signal));
  return writer.finish(names);
}

function* resultRows(groups: Iterable<Group>, names: string[], signal: AbortSignal) {
  for (const { cells, accumulators } of groups) {
    signal.throwIfAborted();
    const row = [...cells, ...accumulators.map((accumulator) => accumulator.result())];
    const overflow = names.find((_, index) => row[index] === Infinity || row[index] === -Infinity);
    if (overflow !== undefined) {
      throw new Error(`The sum "${overflow}" is too large for a number. Scale its values down.`);
    }
    yield row;
  }
}
