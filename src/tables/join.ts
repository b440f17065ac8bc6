import { sameJson } from '../flow/json.ts';
import type { Row } from './batches.ts';
import type { JoinKind } from './choices.ts';
import { joinedColumns } from './columns.ts';
import { isEmpty } from './compare.ts';
import type { TableHandle } from './handle.ts';
import { JoinTally } from './join-tally.ts';
import { KeyMap, keyReader, rightFieldsOf, type Matching } from './keys.ts';
import { byKey, storeResults, type Numbered, type Part } from './spill/by-key.ts';
import type { Holding } from './spill/holding.ts';
import { inPortions } from './spill/portions.ts';
import { weigh } from './table-writer.ts';
import { columnsOf, rowCountOf, type TableContext, type TableValue } from './table.ts';

interface Options extends Matching {
  how: JoinKind;
  /** Lets an empty cell of a key match another. */
  matchEmpty?: boolean;
  /** Ends the name of a right column that the left table has too. */
  suffix: string;
}

/** The right rows with one key, cut down to the columns that the join adds. */
interface Partners {
  key: Row;
  rows: Numbered[];
  characters: number;
  isMatched: boolean;
}

function rowsOf(found: Partners[]): Numbered[] {
  if (found.length < 2) return found[0]?.rows ?? [];
  return found.flatMap(({ rows }) => rows).sort((a, b) => a.number - b.number);
}

/** Left rows in their order, each with its partners in theirs. Only the right table is held. */
export async function joinTables(
  left: TableValue,
  right: TableValue,
  options: Options,
  context: TableContext,
): Promise<TableHandle> {
  const { on, how, ignoreCase, matchEmpty, suffix } = options;
  const rightOn = rightFieldsOf(options);
  const [leftColumns, rightColumns] = [columnsOf(left), columnsOf(right)];
  const leftKey = keyReader(leftColumns, on, ignoreCase, 'left table');
  const rightKey = keyReader(rightColumns, rightOn, ignoreCase, 'right table');
  const added =
    how === 'anti' ? [] : joinedColumns(leftColumns, rightColumns, { on, rightOn, suffix });
  const addedPlaces = added.map(({ field }) => rightColumns.indexOf(field));
  const addedCells = (row: Row) => addedPlaces.map((place) => row[place] ?? null);
  // A right row without a partner fills in the key columns that both sides share.
  const sharedPlaces = leftColumns.map((name) =>
    added.some(({ field }) => field === name) ? -1 : rightColumns.indexOf(name),
  );
  const canMatch = (key: Row) => matchEmpty === true || !key.some(isEmpty);
  const tally = new JoinTally();

  function* paired(batch: Numbered[], partners: KeyMap<Partners>): Generator<Numbered> {
    for (const { number, row } of batch) {
      const key = leftKey.keyOf(row);
      const found = partners.matches(key);
      for (const each of found) each.isMatched = true;
      if (found.length === 0) {
        tally.missed(number, leftKey.cellsOf(row));
        if (how !== 'inner') yield { number, row: [...row, ...addedCells([])] };
      }
      for (const other of rowsOf(found)) yield { number, row: row.concat(other.row) };
    }
  }

  async function* work([lefts, rights]: readonly [Part, Part], holding: Holding) {
    const partners = new KeyMap<Partners>(holding, sameJson);
    let repeats = false;
    for await (const batch of rights()) {
      for (const { number, row } of batch) {
        const key = rightKey.keyOf(row);
        if (!canMatch(key)) continue;
        tally.offered(number, key);
        const entry = partners.entry(key, () => ({
          key,
          rows: [],
          characters: 0,
          isMatched: false,
        }));
        if (how === 'anti') continue;
        const cells = addedCells(row);
        holding.addRow(cells);
        entry.characters += weigh(cells);
        const partner = { number, row: cells };
        repeats ||= entry.rows.length > 0;
        // A list that is pushed to keeps room for many more, and most keys have one row.
        if (entry.rows.length > 0) entry.rows.push(partner);
        else entry.rows = [partner];
      }
    }

    // Counted before anything is written, so that a join on the wrong column fails at once.
    for await (const batch of repeats ? lefts() : []) {
      for (const { row } of batch) {
        for (const entry of partners.matches(leftKey.keyOf(row))) {
          if (entry.isMatched) tally.multiplied(entry, weigh(row));
          entry.isMatched = true;
        }
      }
    }

    for await (const batch of lefts()) yield* inPortions(paired(batch, partners));
    for await (const batch of how === 'full' ? rights() : []) {
      yield batch
        .filter(({ row }) => {
          const key = rightKey.keyOf(row);
          return !partners.matches(key).some((each) => each.isMatched && sameJson(each.key, key));
        })
        .map(({ number, row }) => ({
          number: rowCountOf(left) + number,
          row: [...sharedPlaces.map((place) => row[place] ?? null), ...addedCells(row)],
        }));
    }
  }

  const sides = [
    { table: left, bucketOf: leftKey.bucketOf },
    { table: right, bucketOf: rightKey.bucketOf },
  ] as const;
  const columns = [...leftColumns, ...added.map(({ as }) => as)];
  const result = await storeResults(byKey(sides, work, context), columns, context);
  for (const line of tally.report(rowCountOf(left), how)) context.log(line);
  return result;
}
