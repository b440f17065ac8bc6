import type { DecimalMark, Encoding, Format } from '../choices.ts';

/** Overrides of what is otherwise detected. */
export interface ReadOptions {
  format?: Format;
  encoding?: Encoding;
  separator?: string;
  decimalMark?: DecimalMark;
  /** Counts from 1. A file without a header has 0. */
  headerLine?: number;
  textColumns?: string[];
  skipBadRows?: boolean;
}
