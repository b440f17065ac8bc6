import type { Json } from '../../flow/json.ts';
import type { Row } from '../batches.ts';
import type { ColumnType, DateOrder } from '../choices.ts';
import { asText } from '../compare.ts';
import { unguarded } from '../formula-guard.ts';
import { parseNumber } from '../numbers.ts';
import { isMissing, parseAmount } from './amounts.ts';
import type { ColumnKind } from './column-survey.ts';
import { countedDate, dateReadings } from './date-spelling.ts';
import { isBlank, type SourceRecord } from './source.ts';

/** How to read one column. An unnamed column with nothing in it is `dropped`. */
export interface Rule {
  /** `verbatim` text keeps even what guards it from a spreadsheet. */
  kind: ColumnKind | DateOrder | 'verbatim' | 'dropped';
  /** The user's choice, which also holds for cells with a type of their own. */
  forced?: ColumnType;
  is1904?: boolean;
}

export type Plan = Rule[];

const TRUE = /^\s*(?:true|t|yes|y|1|x|on|ja|wahr|oui|vrai|s[ií]|verdadero)\s*$/i;
const FALSE = /^\s*(?:false|f|no|n|0|off|nein|falsch|non|faux|falso)\s*$/i;

const isOrder = (kind: string): kind is DateOrder =>
  kind === 'dmy' || kind === 'mdy' || kind === 'ymd';

function detected(cell: string, kind: Rule['kind']): Json {
  if (isBlank(cell)) return null;
  if (kind === 'text') return unguarded(cell);
  if (kind === 'verbatim') return cell;
  if (kind === 'boolean') return cell.trim().toLowerCase() === 'true';
  if (isOrder(kind)) return dateReadings(cell)?.[kind] ?? cell;
  return parseNumber(cell, kind === 'comma' ? 'comma' : 'point') ?? cell;
}

/** The cell as the type that the user chose, or undefined if it is no such thing. */
export function forcedValue(own: Json, { kind, forced, is1904 }: Rule): Json | undefined {
  if (own === null || (forced === 'number' && typeof own === 'number')) return own;
  const text = asText(own);
  if (isBlank(text)) return null;
  if (forced === 'text') return text;
  if (isMissing(text)) return null;
  if (forced === 'number') return parseAmount(text, kind === 'comma' ? 'comma' : 'point');
  if (forced === 'boolean') return TRUE.test(text) || (FALSE.test(text) ? false : undefined);
  return dateReadings(text)?.[isOrder(kind) ? kind : 'ymd'] ?? countedDate(text, is1904);
}

/** The cell's own value if it has one, and otherwise its text. */
export function cellAt({ cells, values }: SourceRecord, index: number): Json {
  const own = values?.[index];
  return own === undefined ? (cells[index] ?? '') : own;
}

export function toRows(records: SourceRecord[], plan: Plan): Row[] {
  return records.map((record) => {
    const { cells, values } = record;
    const row: Row = [];
    plan.forEach((rule, index) => {
      if (rule.kind === 'dropped') return;
      const own = values?.[index];
      if (rule.forced) row.push(forcedValue(cellAt(record, index), rule) ?? null);
      else row.push(own === undefined ? detected(cells[index] ?? '', rule.kind) : own);
    });
    return row;
  });
}

/** Whether rows converted by the earlier plan are just what the later one would have made. */
export function stillHolds(earlier: Plan, later: Plan): boolean {
  return later.every(({ kind: now }, index) => {
    const kind = earlier[index]?.kind ?? 'dropped';
    const isNumber = now === 'point' || now === 'comma' || now === 'unsure';
    return kind === now || kind === 'empty' || (kind === 'whole' && isNumber);
  });
}
