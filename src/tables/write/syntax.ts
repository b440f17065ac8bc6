import type { Json } from '../../flow/json.ts';
import type { Row } from '../batches.ts';
import type { DecimalMark } from '../choices.ts';
import { asText } from '../compare.ts';
import { guarded } from '../formula-guard.ts';

/** How a format of text spells a table. */
export interface Syntax {
  start: string;
  row: (row: Row, isFirst: boolean) => string;
  end: string;
}

export interface CsvOptions {
  /** One character, or the word `tab`. */
  separator?: string;
  decimalMark?: DecimalMark;
  byteOrderMark?: boolean;
}

/** Includes the separators that a spreadsheet in another locale would split on. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$/;

export function csvSyntax(columns: string[], options: CsvOptions): Syntax {
  const hasCommas = options.decimalMark === 'comma';
  const { separator: chosen = hasCommas ? ';' : ',', byteOrderMark } = options;
  const separator = chosen === 'tab' ? '\t' : chosen;

  function cell(value: Json): string {
    if (value === null) return '';
    const isNumber = typeof value === 'number';
    const text = isNumber ? String(value) : guarded(asText(value));
    const spelt = isNumber && hasCommas ? text.replace('.', ',') : text;
    const isQuoted = spelt.includes(separator) || (!isNumber && NEEDS_QUOTES.test(spelt));
    return isQuoted ? `"${spelt.replaceAll('"', '""')}"` : spelt;
  }
  /** A lone empty cell is quoted, since readers skip an empty line. */
  const line = (row: Row) => row.map(cell).join(separator) || (row.length > 0 ? '""' : '');
  const start = (byteOrderMark ? '\ufeff' : '') + line(columns);
  return { start, row: (row) => `\n${line(row)}`, end: '' };
}

/** Built as text, since an object would move columns such as "2026" to the front. */
export function jsonSyntax(columns: string[], format: 'json' | 'jsonl'): Syntax {
  const keys = columns.map((column) => `${JSON.stringify(column)}:`);
  const object = (row: Row) =>
    `{${keys.map((key, at) => key + JSON.stringify(row[at])).join(',')}}`;
  return format === 'jsonl'
    ? { start: '', row: (row) => `${object(row)}\n`, end: '' }
    : { start: '[', row: (row, isFirst) => `${isFirst ? '' : ','}\n${object(row)}`, end: '\n]\n' };
}
