import type { Row } from '../batches.ts';
import type { TableHandle } from '../handle.ts';
import { LIMITS } from '../limits.ts';
import { TableWriter } from '../table-writer.ts';
import { openTable, quietly, rowCountOf, type TableContext, type TableValue } from '../table.ts';
import { Holding, Overflow } from './holding.ts';
import { merge } from './merge.ts';

/** A row with its place in the table that it came from, counted from 1. */
export interface Numbered {
  number: number;
  row: Row;
}

/** Some rows of a table, in their order. Each call goes through them again. */
export type Part = () => AsyncIterable<Numbered[]>;

interface Side {
  table: TableValue;
  /** Rows that belong together give the same text. */
  bucketOf: (row: Row) => string;
}

/**
 * Works on a part of each table, and yields results by rising number. It tells `holding` of all
 * that it keeps, and leaves no trace until it has done so, since it may be stopped and begun again.
 */
type Work<Sides> = (
  parts: { [At in keyof Sides]: Part },
  holding: Holding,
) => AsyncIterable<Numbered[]>;

/** Far more than any table needs. It ends the splitting of keys that share a bucket. */
const DEEPEST = 12;

/**
 * Runs work for which rows with the same key must meet. If it would hold too much, the tables are
 * split by a hash of the key into stored parts, and the parts' results are merged by number. So
 * the result is the same, in the same order, however little memory there is.
 */
export function byKey<const Sides extends readonly Side[]>(
  sides: Sides,
  work: Work<Sides>,
  context: TableContext,
): AsyncIterable<Numbered[]> {
  const quiet = quietly(context);
  const stored = (table: TableHandle) => () => unpack(table, quiet);
  const total = sides.reduce((sum, { table }) => sum + rowCountOf(table), 0);
  let done = 0;

  async function* solve(parts: Part[], depth: number): AsyncGenerator<Numbered[]> {
    try {
      yield* work(parts as unknown as Parameters<Work<Sides>>[0], new Holding(depth < DEEPEST));
      return;
    } catch (error) {
      if (!(error instanceof Overflow)) throw error;
    }
    const pieces: TableHandle[][] = [];
    for (const [at, { bucketOf }] of sides.entries()) {
      pieces.push(await split(parts[at] as Part, (row) => hash(bucketOf(row), depth), context));
    }
    const results: TableHandle[] = [];
    for (let way = 0; way < LIMITS.spillWays; way++) {
      const tables = pieces.map((ofSide) => ofSide[way] as TableHandle);
      const rowCount = tables.reduce((sum, table) => sum + table.rowCount, 0);
      if (rowCount === 0) continue;
      const after = done + rowCount;
      const writer = new TableWriter(context.blobs);
      for await (const batch of solve(tables.map(stored), depth + 1)) {
        context.signal.throwIfAborted();
        await writer.add(batch.map(pack));
      }
      results.push(await writer.finish([]));
      done = after;
      context.progress({ done, total, unit: 'rows' });
    }
    yield* merge(
      results.map((table) => unpack(table, quiet)),
      (a, b) => a.number - b.number,
    );
  }

  return solve(
    sides.map(
      ({ table }) =>
        () =>
          numbered(table, context),
    ),
    0,
  );
}

/** Stores results as a table, without their numbers. */
export async function storeResults(
  results: AsyncIterable<Numbered[]>,
  columns: string[],
  { blobs, signal }: TableContext,
): Promise<TableHandle> {
  const writer = new TableWriter(blobs);
  for await (const batch of results) {
    signal.throwIfAborted();
    await writer.add(batch.map(({ row }) => row));
  }
  return writer.finish(columns);
}

async function* numbered(table: TableValue, context: TableContext): AsyncGenerator<Numbered[]> {
  let number = 0;
  for await (const batch of openTable(table, context).batches) {
    yield batch.map((row) => ({ number: ++number, row }));
  }
}

const pack = ({ number, row }: Numbered): Row => row.concat(number);

async function* unpack(table: TableHandle, context: TableContext): AsyncGenerator<Numbered[]> {
  for await (const batch of openTable(table, context).batches) {
    yield batch.map((row) => ({ number: row.pop() as number, row }));
  }
}

async function split(part: Part, hashOf: (row: Row) => number, { blobs }: TableContext) {
  const writers = Array.from({ length: LIMITS.spillWays }, () => new TableWriter(blobs));
  for await (const batch of part()) {
    const shares = writers.map((): Row[] => []);
    for (const each of batch) shares[hashOf(each.row) % shares.length]?.push(pack(each));
    for (const [way, writer] of writers.entries()) await writer.add(shares[way] ?? []);
  }
  return Promise.all(writers.map((writer) => writer.finish([])));
}

/** FNV-1a with a final mix. Each depth has its own seed, so keys that met once are parted next. */
function hash(text: string, seed: number): number {
  let value = Math.imul(seed + 1, 0x9e3779b1);
  for (let at = 0; at < text.length; at++)
    value = Math.imul(value ^ text.charCodeAt(at), 0x1000193);
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  return (value ^ (value >>> 13)) >>> 0;
}
