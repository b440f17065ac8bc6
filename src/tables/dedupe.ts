import type { Row } from './batches.ts';
import type { DedupeKeep } from './choices.ts';
import { isEmpty } from './compare.ts';
import type { TableHandle } from './handle.ts';
import { KeyMap, keyReader } from './keys.ts';
import { byKey, storeResults, type Part } from './spill/by-key.ts';
import type { Holding } from './spill/holding.ts';
import { columnsOf, rowCountOf, type TableContext, type TableValue } from './table.ts';
import { counted, WARNING } from './wording.ts';

interface Options {
  /** Without any, whole rows are compared. */
  by: string[];
  keep: DedupeKeep;
  ignoreCase?: boolean;
}

/** The numbers of the first and the last row with a key. */
interface Seen {
  key: Row;
  first: number;
  last: number;
}

const KEEPS: Record<DedupeKeep, (seen: Seen, number: number) => boolean> = {
  first: ({ first }, number) => number === first,
  last: ({ last }, number) => number === last,
  unique: ({ first, last }) => first === last,
  repeated: ({ first, last }) => first !== last,
};

/** Holds only keys: one pass finds where each occurs, and a second keeps rows in their order. */
export async function dedupeTable(
  table: TableValue,
  { by, keep, ignoreCase }: Options,
  context: TableContext,
): Promise<TableHandle> {
  const columns = columnsOf(table);
  const { keyOf, bucketOf } = keyReader(columns, by.length > 0 ? by : columns, ignoreCase);
  let blanks = 0;

  async function* work([part]: readonly [Part], holding: Holding) {
    const keys = new KeyMap<Seen>(holding);
    const seenAt = (row: Row, number: number) =>
      keys.entry(keyOf(row), (key) => ({ key, first: number, last: number }));
    for await (const batch of part()) {
      for (const { row, number } of batch) seenAt(row, number).last = number;
    }
    for await (const batch of part()) {
      yield batch.filter(({ row, number }) => {
        const seen = seenAt(row, number);
        const isKept = KEEPS[keep](seen, number);
        if (!isKept && seen.key.every(isEmpty)) blanks++;
        return isKept;
      });
    }
  }

  const result = await storeResults(byKey([{ table, bucketOf }], work, context), columns, context);
  const left = counted(rowCountOf(table) - result.rowCount, 'row');
  context.log(
    `${blanks > 0 ? WARNING : ''}Left out ${left}${blanks > 0 ? `, ${blanks} of them with an empty key` : ''}.`,
  );
  return result;
}
