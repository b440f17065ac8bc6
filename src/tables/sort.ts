import type { Row } from './batches.ts';
import { LOCAL_DATE, YEAR_FIRST } from './compare.ts';
import { fieldReader } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { LIMITS } from './limits.ts';
import { isDressedNumber } from './read/amounts.ts';
import { compareSortKeys, sortKeyOf, type SortKey } from './sort-order.ts';
import { merge } from './spill/merge.ts';
import { TableWriter, weigh } from './table-writer.ts';
import { openTable, quietly, rowCountOf, type TableContext, type TableValue } from './table.ts';
import { quoted, WARNING } from './wording.ts';

interface Order {
  field: string;
  order?: 'asc' | 'desc';
}

interface Keyed {
  keys: SortKey[];
  row: Row;
}

/** Looking for amounts is slow, and a column of them shows it at once. */
const ROWS_PROBED = 100;

function whyNotAsText(text: string, isProbed: boolean): string | undefined {
  if (LOCAL_DATE.test(text)) return `Dates are sorted by time only when ${YEAR_FIRST}`;
  return isProbed && isDressedNumber(text)
    ? 'To sort it by size, list it as number in "types" of the step that reads the file.'
    : undefined;
}

/**
 * A stable merge sort. As many rows as may be held are sorted and stored as a run, and the runs
 * are then merged, in several rounds if there are many.
 */
export async function sortTable(
  table: TableValue,
  by: Order[],
  context: TableContext,
): Promise<TableHandle> {
  const { columns, batches } = openTable(table, context);
  const readers = by.map(({ field }) => fieldReader(columns, field));
  const directions = by.map(({ order }) => (order === 'desc' ? -1 : 1));
  const keyed = (row: Row): Keyed => ({ keys: readers.map((read) => sortKeyOf(read(row))), row });

  function compare(a: Keyed, b: Keyed): number {
    for (let at = 0; at < directions.length; at++) {
      const order = compareSortKeys(a.keys[at] ?? null, b.keys[at] ?? null, directions[at]);
      if (order !== 0) return order;
    }
    return 0;
  }

  async function store(rows: Keyed[]): Promise<TableHandle> {
    context.signal.throwIfAborted();
    const writer = new TableWriter(context.blobs);
    await writer.add(rows.sort(compare).map(({ row }) => row));
    return writer.finish(columns);
  }

  async function* reread(run: TableHandle) {
    for await (const batch of openTable(run, quietly(context)).batches) yield batch.map(keyed);
  }

  let runs: TableHandle[] = [];
  const held: Keyed[] = [];
  let characters = 0;
  const doubted = new Set<number>();
  for await (const batch of batches) {
    for (const row of batch) {
      const each = keyed(row);
      held.push(each);
      characters += weigh(row);
      each.keys.forEach((key, at) => {
        if (typeof key !== 'object' || !key || doubted.has(at)) return;
        const advice = whyNotAsText(key.text, runs.length === 0 && held.length <= ROWS_PROBED);
        if (!advice) return;
        doubted.add(at);
        context.log(
          `${WARNING}The column "${by[at]?.field ?? ''}" holds ${quoted(key.text)}, which is sorted as text. ${advice}`,
        );
      });
      if (held.length < LIMITS.heldRows && characters < LIMITS.heldCharacters) continue;
      runs.push(await store(held.splice(0)));
      characters = 0;
    }
  }
  if (held.length > 0 || runs.length === 0) runs.push(await store(held.splice(0)));

  while (runs.length > 1) {
    const merged: TableHandle[] = [];
    let done = 0;
    for (let at = 0; at < runs.length; at += LIMITS.spillWays) {
      const writer = new TableWriter(context.blobs);
      for await (const batch of merge(runs.slice(at, at + LIMITS.spillWays).map(reread), compare)) {
        await writer.add(batch.map(({ row }) => row));
        done += batch.length;
        context.progress({ done, total: rowCountOf(table), unit: 'rows' });
      }
      merged.push(await writer.finish(columns));
    }
    runs = merged;
  }
  return runs[0] as TableHandle;
}
