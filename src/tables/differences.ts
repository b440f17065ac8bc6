import { mapValues } from '../flow/json.ts';
import type { Row } from './batches.ts';
import { changeFinder, type Comparison } from './changes.ts';
import { comparedColumns } from './columns.ts';
import { requireDistinct } from './fields.ts';
import type { TableHandle } from './handle.ts';
import { KeyMap, keyReader, rightFieldsOf } from './keys.ts';
import { byKey, type Numbered, type Part } from './spill/by-key.ts';
import type { Holding } from './spill/holding.ts';
import { inPortions } from './spill/portions.ts';
import { TableWriter } from './table-writer.ts';
import { columnsOf, rowCountOf, type TableContext, type TableValue } from './table.ts';
import { counted, quoted, WARNING } from './wording.ts';

type Section = keyof ReturnType<typeof comparedColumns>;

/** How often a key occurs on each side, with its first old row. */
interface Occurrences {
  key: Row;
  old?: Row;
  olds: number;
  news: number;
  isReported?: boolean;
}

/** A row for one of the result's tables, which its first cell names. */
const into = (section: Section, number: number, ...cells: Row[]): Numbered => ({
  number,
  row: [section, ...cells.flat()],
});

/**
 * Compares an old table with a new one by key. A key that repeats on either side is only
 * reported, since any pairing of its rows would be a guess.
 */
export async function compareTables(
  left: TableValue,
  right: TableValue,
  comparison: Comparison,
  context: TableContext,
) {
  const { on, ignoreCase } = comparison;
  requireDistinct(on, 'Name each column of the key once.');
  const [oldColumns, newColumns] = [columnsOf(left), columnsOf(right)];
  const oldKey = keyReader(oldColumns, on, ignoreCase, 'old table');
  const newKey = keyReader(newColumns, rightFieldsOf(comparison), ignoreCase, 'new table');
  const { changesIn, ...lone } = changeFinder(oldColumns, newColumns, comparison);
  let unchanged = 0;

  function* findings(seen: Occurrences, { number, row }: Numbered, isNew: boolean) {
    const key = (isNew ? newKey : oldKey).cellsOf(row);
    const at = isNew ? number : rowCountOf(right) + number;
    if (seen.olds > 1 || seen.news > 1) {
      if (seen.isReported) return;
      seen.isReported = true;
      yield into('duplicates', at, key, [seen.olds, seen.news]);
      yield into('differences', at, key, ['duplicate', null, null, null]);
    } else if (!seen.old || seen.news === 0) {
      const change = isNew ? 'added' : 'removed';
      yield into(change, at, row);
      yield into('differences', at, key, [change, null, null, null]);
    } else if (isNew) {
      const changes = changesIn(seen.old, row);
      if (changes.length === 0) unchanged++;
      else yield into('changedRows', at, row);
      for (const change of changes) {
        yield into('changed', at, key, change);
        yield into('differences', at, key, ['changed'], change.slice(0, 3));
      }
    }
  }

  async function* work([olds, news]: readonly [Part, Part], holding: Holding) {
    const keys = new KeyMap<Occurrences>(holding);
    const seenAs = (key: Row) => keys.entry(key, () => ({ key, olds: 0, news: 0 }));
    function* allIn(batch: Numbered[], isNew: boolean) {
      const { keyOf } = isNew ? newKey : oldKey;
      for (const each of batch) yield* findings(seenAs(keyOf(each.row)), each, isNew);
    }

    for await (const batch of olds()) {
      for (const { row } of batch) {
        const seen = seenAs(oldKey.keyOf(row));
        if (seen.olds++ === 0) holding.addRow((seen.old = row));
      }
    }
    for await (const batch of news()) for (const { row } of batch) seenAs(newKey.keyOf(row)).news++;
    for await (const batch of news()) yield* inPortions(allIn(batch, true));
    for await (const batch of olds()) yield* inPortions(allIn(batch, false));
  }

  const sides = [
    { table: left, bucketOf: oldKey.bucketOf },
    { table: right, bucketOf: newKey.bucketOf },
  ] as const;
  const sections = mapValues(comparedColumns(oldColumns, newColumns, on), (columns) => ({
    columns,
    writer: new TableWriter(context.blobs),
  }));
  for await (const batch of byKey(sides, work, context)) {
    context.signal.throwIfAborted();
    for (const [name, { writer }] of Object.entries(sections)) {
      await writer.add(batch.filter(({ row }) => row[0] === name).map(({ row }) => row.slice(1)));
    }
  }
  const tables = {} as Record<Section, TableHandle>;
  for (const [name, { writer, columns }] of Object.entries(sections)) {
    tables[name as Section] = await writer.finish(columns);
  }

  const uncompared = [...lone.removedColumns, ...lone.addedColumns];
  if (uncompared.length > 0) {
    context.log(
      `Not compared, since only one table has them: ${uncompared.map(quoted).join(', ')}.`,
    );
  }
  if (tables.duplicates.rowCount > 0) {
    const keys = counted(tables.duplicates.rowCount, 'key');
    context.log(`${WARNING}Not compared, since they repeat: ${keys}, listed in "duplicates".`);
  }
  return { ...tables, unchanged, ...lone };
}
