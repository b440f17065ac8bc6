import type { Json } from '../flow/json.ts';
import { accumulatorFor, resultOf, type Accumulator } from './aggregates.ts';
import type { Row } from './batches.ts';
import type { AggregateOp } from './choices.ts';
import { claimName } from './columns.ts';
import { asText, isEmpty } from './compare.ts';
import { cellError, fieldReader, requireDistinct } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { KeyMap, keyReader } from './keys.ts';
import { LIMITS } from './limits.ts';
import { inSortOrder } from './sort-order.ts';
import { byKey, storeResults, type Part } from './spill/by-key.ts';
import type { Holding } from './spill/holding.ts';
import { inPortions } from './spill/portions.ts';
import { columnsOf, openTable, type TableContext, type TableValue } from './table.ts';
import { counted } from './wording.ts';

interface Options {
  by: string[];
  /** The column whose values become columns. */
  across: string;
  op: AggregateOp;
  /** Without one, `count` counts rows. */
  field?: string;
  /** Stands where no row has that combination. */
  fill?: Json;
  /** Columns come in the order first seen, and not sorted. */
  keepOrder?: boolean;
}

interface Line {
  key: Row;
  number: number;
  cells: Map<string, Accumulator>;
}

const headingOf = (cell: Json) => (isEmpty(cell) ? '' : asText(cell));

async function headingsIn(table: TableValue, across: string, context: TableContext) {
  const { columns, batches } = openTable(table, context);
  const read = fieldReader(columns, across);
  const headings = new Set<string>();
  let number = 0;
  for await (const batch of batches) {
    for (const row of batch) {
      number++;
      const heading = headingOf(read(row));
      if (heading.length > LIMITS.labelCharacters) {
        const problem = `is too long to name a column. The limit is ${counted(LIMITS.labelCharacters, 'character')}.`;
        throw cellError(across, number, heading, problem);
      }
      if (headings.add(heading).size <= LIMITS.pivotColumns) continue;
      throw new Error(
        `The values of "${across}" would make more than ${counted(LIMITS.pivotColumns, 'column')}, which is the limit. Choose a column with fewer different values, or filter the table first.`,
      );
    }
  }
  return [...headings];
}

/** A row for each combination of `by`, in the order first seen, and a column for each value of `across`. */
export async function pivotTable(
  table: TableValue,
  { by, across, op, field = '', fill = null, keepOrder }: Options,
  context: TableContext,
): Promise<TableHandle> {
  const columns = columnsOf(table);
  const taken = new Set(requireDistinct(by, 'Name each column once.'));
  const { keyOf, bucketOf } = keyReader(columns, by);
  const readHeading = fieldReader(columns, across);
  const read = field ? fieldReader(columns, field) : () => true;
  const headings = await headingsIn(table, across, context);
  if (!keepOrder) headings.sort(inSortOrder);
  const names = [...by, ...headings.map((heading) => claimName(heading || '(empty)', taken))];

  function* results(lines: Line[]) {
    for (const { key, number, cells } of lines) {
      const totals = headings.map((heading) => {
        const accumulator = cells.get(heading);
        return accumulator ? resultOf(accumulator, heading) : fill;
      });
      yield { number, row: [...key, ...totals] };
    }
  }

  async function* work([part]: readonly [Part], holding: Holding) {
    const lines = new Set<Line>();
    const keys = new KeyMap<Line>(holding);
    for await (const batch of part()) {
      for (const { number, row } of batch) {
        const line = keys.entry(keyOf(row), (key) => ({ key, number, cells: new Map() }));
        lines.add(line);
        const cell = read(row);
        if (isEmpty(cell)) continue;
        const heading = headingOf(readHeading(row));
        let accumulator = line.cells.get(heading);
        if (!accumulator) {
          holding.addAccumulator();
          line.cells.set(heading, (accumulator = accumulatorFor(op, holding)));
        }
        const problem = accumulator.add(cell);
        if (problem) throw cellError(field, number, cell, problem);
      }
    }
    yield* inPortions(results([...lines]));
  }

  return storeResults(byKey([{ table, bucketOf }], work, context), names, context);
}
