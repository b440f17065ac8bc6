import type { Operator } from '../flow/conditions.ts';
import type { Json } from '../flow/json.ts';
import type { Row } from './batches.ts';
import { asText, whyNoOrder } from './compare.ts';
import { DateSearch } from './date-search.ts';
import { cellError, fieldReader } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { mapBatches } from './map-batches.ts';
import { TESTS, type MatchPattern } from './operators.ts';
import { columnsOf, type TableContext, type TableValue } from './table.ts';

interface Condition {
  field: string;
  operator: Operator;
  value?: Json;
}

/** Keeps the rows that meet all conditions, or any. A condition sees only rows that are undecided. */
export async function filterTable(
  table: TableValue,
  where: Condition[],
  matchPattern: MatchPattern,
  context: TableContext,
  match: 'all' | 'any' = 'all',
): Promise<TableHandle> {
  const columns = columnsOf(table);
  const conditions = where.map(({ field, operator, value = null }) => {
    const isSearch = operator === 'contains' || operator === 'matches';
    const search = isSearch ? new DateSearch(field, operator, asText(value)) : undefined;
    return { field, operator, value, search, read: fieldReader(columns, field) };
  });
  const needsAll = match === 'all' || where.length === 0;

  const kept = await mapBatches(table, columns, context, async (batch, first) => {
    let undecided = batch;
    for (const { field, operator, value, search, read } of conditions) {
      let holds: (row: Row) => boolean;
      if (operator === 'matches') {
        const texts = undecided.flatMap((row) => {
          const cell = read(row);
          const spellings = cell === null ? [] : [asText(cell), search?.respelt(cell)];
          return spellings.flatMap((text) => (text === undefined ? [] : { row, text }));
        });
        const all = texts.map(({ text }) => text);
        const found = all.length > 0 ? await matchPattern(asText(value), all) : [];
        const matching = new Set(texts.filter((_, at) => found[at]).map(({ row }) => row));
        holds = (row) => matching.has(row);
      } else {
        const test = TESTS[operator];
        holds = (row) => {
          const cell = read(row);
          const verdict = search?.respelt(cell)?.includes(asText(value)) || test(cell, value);
          if (verdict !== undefined) return verdict;
          throw cellError(field, first + batch.indexOf(row), cell, whyNoOrder(cell, value));
        };
      }
      undecided = undecided.filter((row) => {
        const verdict = holds(row);
        search?.saw(read(row), verdict);
        return verdict === needsAll;
      });
    }
    if (needsAll) return undecided;
    const unmet = new Set(undecided);
    return batch.filter((row) => !unmet.has(row));
  });
  for (const { search } of conditions) search?.conclude(context.log);
  return kept;
}
