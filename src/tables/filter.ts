import type { Operator } from '../flow/conditions.ts';
import type { Json } from '../flow/json.ts';
import { asText, whyNoOrder } from './compare.ts';
import { cellError, fieldReader } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { TESTS, type MatchPattern } from './operators.ts';
import { TableWriter } from './table-writer.ts';
import { openTable, type TableContext, type TableValue } from './table.ts';

interface Condition {
  field: string;
  operator: Operator;
  value?: Json;
}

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
