import type { Json } from '../flow/json.ts';
import { accumulatorFor, keyOf, resultOf, type Accumulator } from './aggregates.ts';
import type { Row } from './batches.ts';
import type { AggregateOp } from './choices.ts';
import { groupedColumns } from './columns.ts';
import { isEmpty } from './compare.ts';
import { cellError, fieldReader, requireDistinct } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { byKey, storeResults, type Part } from './spill/by-key.ts';
import type { Holding } from './spill/holding.ts';
import { inPortions } from './spill/portions.ts';
import { columnsOf, type TableContext, type TableValue } from './table.ts';

interface Aggregate {
  op: AggregateOp;
  /** Without one, `count` counts rows. */
  field?: string;
  as?: string;
}

interface Group {
  /** That of its first row. */
  number: number;
  cells: Row;
  accumulators: Accumulator[];
}

const keyOfCells = (cells: Row) => keyOf(cells.length === 1 ? (cells[0] ?? null) : cells);

/** One row for each combination of the `by` fields, in the order first seen. */
export async function groupTable(
  table: TableValue,
  by: string[],
  aggregates: Aggregate[],
  context: TableContext,
): Promise<TableHandle> {
  const names = requireDistinct(
    groupedColumns(by, aggregates),
    'Remove one, or give an aggregate another name with "as".',
  );
  const columns = columnsOf(table);
  const keyReaders = by.map((field) => fieldReader(columns, field));
  const cellsOf = (row: Row) => keyReaders.map((read) => read(row));
  const inputs = aggregates.map(({ field = '' }) => ({
    field,
    read: field ? fieldReader(columns, field) : () => true,
  }));

  function* results(groups: Iterable<Group>) {
    for (const { number, cells, accumulators } of groups) {
      const totals = accumulators.map((each, at) => resultOf(each, names[by.length + at] ?? ''));
      yield { number, row: [...cells, ...totals] };
    }
  }

  async function* work([part]: readonly [Part], holding: Holding) {
    const groups = new Map<Json, Group>();
    function groupOf(cells: Row, number: number): Group {
      const key = keyOfCells(cells);
      let group = groups.get(key);
      if (group) return group;
      holding.addKey(cells, aggregates.length);
      const accumulators = aggregates.map(({ op }) => accumulatorFor(op, holding));
      group = { number, cells, accumulators };
      groups.set(key, group);
      return group;
    }

    // A total is there even when no rows are.
    const total = by.length === 0 ? groupOf([], 1) : undefined;
    for await (const batch of part()) {
      for (const { number, row } of batch) {
        const { accumulators } = total ?? groupOf(cellsOf(row), number);
        inputs.forEach(({ field, read }, index) => {
          const cell = read(row);
          const problem = isEmpty(cell) ? undefined : accumulators[index]?.add(cell);
          if (problem) throw cellError(field, number, cell, problem);
        });
      }
    }
    yield* inPortions(results(groups.values()));
  }

  const bucketOf = (row: Row) => JSON.stringify(cellsOf(row));
  return storeResults(byKey([{ table, bucketOf }], work, context), names, context);
}
