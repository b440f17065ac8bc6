import type { BlobStore } from '../blobs/store.ts';
import { own, type JsonObject } from '../flow/json.ts';
import { readBatches, type Row } from './batches.ts';
import type { TableHandle } from './handle.ts';
import { LIMITS } from './limits.ts';
import type { NumberMemory } from './long-numbers.ts';
import type { Progress } from './progress.ts';
import { counted } from './wording.ts';

export type TableValue = TableHandle | JsonObject[];

export interface TableContext {
  blobs: BlobStore;
  signal: AbortSignal;
  log: (line: string) => void;
  progress: (progress: Progress) => void;
  /** Left out outside a run. */
  longNumbers?: NumberMemory;
  /** Lets other runs, and a cancel, have their turn. */
  nextTurn?: () => Promise<void>;
}

/** A table to go through once. Its batches stop with an error when the signal aborts. */
interface OpenTable {
  columns: string[];
  batches: AsyncIterable<Row[]>;
}

const OBJECTS_PER_BATCH = 2000;

export const columnsOf = (table: TableValue): string[] =>
  Array.isArray(table) ? [...addColumns(new Set(), table)] : table.columns;

export const rowCountOf = (table: TableValue): number =>
  Array.isArray(table) ? table.length : table.rowCount;

/** For tables that are only a part of the work, whose progress the caller reports. */
export const quietly = (context: TableContext): TableContext => ({
  ...context,
  progress: () => undefined,
});

export function openTable(table: TableValue, context: TableContext): OpenTable {
  const { blobs, signal, progress } = context;
  const total = rowCountOf(table);
  const columns = columnsOf(table);
  async function* batches() {
    const source = Array.isArray(table) ? cutUp(table, columns) : readBatches(blobs, table);
    let done = 0;
    for await (const batch of source) {
      if (done > 0) await context.nextTurn?.();
      signal.throwIfAborted();
      progress({ done, total, unit: 'rows' });
      done += batch.length;
      yield batch;
    }
  }
  return { columns, batches: batches() };
}

function* cutUp(objects: JsonObject[], columns: string[]): Generator<Row[]> {
  for (let start = 0; start < objects.length; start += OBJECTS_PER_BATCH) {
    yield objects.slice(start, start + OBJECTS_PER_BATCH).map((object) => toRow(object, columns));
  }
}

/** Every key of every object is a column, in the order first seen. */
export function addColumns(columns: Set<string>, objects: JsonObject[]): Set<string> {
  for (const object of objects) for (const key of Object.keys(object)) columns.add(key);
  if (columns.size > LIMITS.columns) {
    throw new Error(
      `The objects have more than ${counted(LIMITS.columns, 'different key')}, too many for the columns of a table. Give every object the same keys.`,
    );
  }
  return columns;
}

export function toRow(object: JsonObject, columns: string[]): Row {
  return columns.map((column) => own(object, column) ?? null);
}

export function toObject(row: Row, columns: string[]): JsonObject {
  return Object.fromEntries(columns.map((column, index) => [column, row[index] ?? null]));
}

/** The whole table in memory, one object a row. */
export async function listRows(table: TableValue, context: TableContext): Promise<JsonObject[]> {
  const advice = 'Filter or group it first, or save it with /table/write.';
  const rowCount = rowCountOf(table);
  if (rowCount > LIMITS.listedRows) {
    throw new Error(
      `The table has ${counted(rowCount, 'row')}, and a list holds at most ${counted(LIMITS.listedRows, 'row')}. ${advice}`,
    );
  }

  const { columns, batches } = openTable(table, context);
  const parts: JsonObject[][] = [];
  let characters = 0;
  for await (const batch of batches) {
    const objects = batch.map((row) => toObject(row, columns));
    characters += JSON.stringify(objects).length;
    if (characters > LIMITS.listedCharacters) {
      throw new Error(
        `The table is too large for a list, which holds at most ${counted(LIMITS.listedCharacters, 'character')} of JSON. ${advice}`,
      );
    }
    parts.push(objects);
  }
  return parts.flat();
}
