import type { ColumnType, DateOrder, DecimalMark, Encoding, Format } from '../choices.ts';

/** Overrides of what is otherwise detected. */
export interface ReadOptions {
  format?: Format | 'tsv';
  encoding?: Encoding;
  /** One character, or the word `tab`. */
  separator?: string;
  /** A name, or a position from 1. */
  sheet?: string | number;
  allSheets?: boolean;
  path?: string;
  /** Counts from 1. A file without a header has 0. */
  headerLine?: number;
  subheaderRows?: number;
  footerRows?: number;
  decimalMark?: DecimalMark;
  dateOrder?: DateOrder;
  textColumns?: string[];
  types?: { field: string; type: ColumnType }[];
  rename?: { field: string; as: string }[];
  trim?: boolean;
  skipBadRows?: boolean;
}
