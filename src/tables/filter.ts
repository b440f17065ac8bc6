import type { Json } from '../flow/json.ts';
import type { Operator } from './choices.ts';
import { asText, compare, equal, isEmpty, whyNoOrder } from './compare.ts';
import { cellError, fieldReader } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { TableWriter } from './table-writer.ts';
import { openTable, type TableContext, type TableValue } from './table.ts';

interface Condition {
  field: string;
  operator: Operator;
  value?: Json;
}

/** Says for each text whether the pattern is found in it, somewhere that can be interrupted. */
export type MatchPattern = (pattern: string, texts: string[]) => Promise<boolean[]>;

/** Undefined when the cell and the value have no order. */
type Test = (cell: Json, value: Json) => boolean | undefined;

/** A word such as "n/a" among numbers is a missing value. "$5" or "1,234" is one we cannot read. */
const isWord = (cell: Json) => typeof cell === 'string' && !/\d/.test(cell);

function ordered(holds: (order: number) => boolean): Test {
  return (cell, value) => {
    if (isEmpty(cell) || isEmpty(value)) return false;
    const order = compare(cell, value);
    if (order !== undefined) return holds(order);
    return isWord(cell) ? false : undefined;
  };
}

const TESTS: Record<Exclude<Operator, 'matches'>, Test> = {
  eq: equal,
  neq: (cell, value) => !equal(cell, value),
  gt: ordered((order) => order > 0),
  gte: ordered((order) => order >= 0),
  lt: ordered((order) => order < 0),
  lte: ordered((order) => order <= 0),
  contains: (cell, value) =>
    Array.isArray(cell)
      ? cell.some((item) => equal(item, value))
      : cell !== null && asText(cell).includes(asText(value)),
  exists: (cell) => !isEmpty(cell),
  notExists: isEmpty,
};

/** Keeps the rows that meet every condition. A condition sees only rows that met those before it. */
export async function filterTable(
  table: TableValue,
  where: Condition[],
  matchPattern: MatchPattern,
  context: TableContext,
): Promise<TableHandle> {
  const { columns, batches } = openTable(table, context);
  const conditions = where.map((each) => ({ ...each, read: fieldReader(columns, each.field) }));
  const writer = new TableWriter(context.blobs);
  let rowsBefore = 0;

  for await (const batch of batches) {
    let rows = batch;
    for (const { field, operator, value = null, read } of conditions) {
      if (operator === 'matches') {
        rows = rows.filter((row) => read(row) !== null);
        const texts = rows.map((row) => asText(read(row)));
        const found = texts.length > 0 ? await matchPattern(asText(value), texts) : [];
        rows = rows.filter((_, index) => found[index]);
        continue;
      }
      const test = TESTS[operator];
      rows = rows.filter((row) => {
        const cell = read(row);
        const holds = test(cell, value);
        if (holds !== undefined) return holds;
        throw cellError(field, rowsBefore + batch.indexOf(row) + 1, cell, whyNoOrder(cell, value));
      });
    }
    await writer.add(rows);
    rowsBefore += batch.length;
  }
  return writer.finish(columns);
}
