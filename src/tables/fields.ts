import type { Json } from '../flow/json.ts';
import { valueAt } from '../flow/path.ts';
import { didYouMean } from '../flow/suggest.ts';
import type { Row } from './batches.ts';
import { quoted } from './wording.ts';

const COLUMNS_NAMED = 12;

/** Reads a column, or with `address.city` a value inside one. A column of that very name wins. */
export function fieldReader(columns: string[], field: string, table?: string): (row: Row) => Json {
  // An empty list of objects has no columns, and no rows to look for one in.
  if (columns.length === 0) return () => null;

  const parts = field.split('.');
  for (let length = parts.length; length > 0; length--) {
    const index = columns.indexOf(parts.slice(0, length).join('.'));
    const path = parts.slice(length);
    if (index < 0) continue;
    if (path.length === 0) return (row) => row[index] ?? null;
    return (row) => {
      const cell = row[index] ?? null;
      // Plain cells have no parts, so this is a misspelt name, and must not read as empty.
      if (typeof cell !== 'object' && cell !== '') throw noSuchColumn(columns, field, table);
      return valueAt(cell, path) ?? null;
    };
  }
  throw noSuchColumn(columns, field, table);
}

export function noSuchColumn(columns: string[], field: string, table = 'table'): Error {
  const named = columns.slice(0, COLUMNS_NAMED).map(quoted).join(', ');
  const hint =
    didYouMean(field, columns) ||
    ` Its columns are ${named}${columns.length > COLUMNS_NAMED ? ' and more' : ''}.`;
  return new Error(`The ${table} has no column "${field}".${hint}`);
}

/** `problem` goes on from "which", and `row` counts from 1. */
export function cellError(field: string, row: number, cell: Json, problem: string): Error {
  return new Error(`Row ${row} of column "${field}" holds ${quoted(cell)}, which ${problem}`);
}

/** For a list of whole columns. An empty list of objects has none, and so lacks none. */
export function requireColumns(columns: string[], fields: string[], table?: string): void {
  const missing = fields.find((field) => !columns.includes(field));
  if (missing !== undefined && columns.length > 0) throw noSuchColumn(columns, missing, table);
}

export function requireDistinct(columns: string[], advice: string): string[] {
  const seen = new Set<string>();
  const repeated = columns.find((column) => seen.size === seen.add(column).size);
  if (repeated === undefined) return columns;
  throw new Error(`The result would have two columns named "${repeated}". ${advice}`);
}
