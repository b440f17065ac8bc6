import type { Json } from '../../flow/json.ts';
import type { BadRows } from './bad-rows.ts';
import type { Note } from './findings.ts';

/** Where a row stands in its file. */
export interface Place {
  /** Counts from 1. In a workbook it is the row's number. */
  line: number;
  sheet?: string;
}

/** A row as its file has it. */
export interface SourceRecord extends Place {
  /** As text, whose type is still to be decided. */
  cells: string[];
  /** The values of those cells that the file itself gives a type. */
  values?: (Json | undefined)[];
}

export interface Heading {
  name: string;
  /** As the header has it: empty for a column without a name, and undefined for a JSON key. */
  given?: string;
}

/** One pass over a file, which gives its rows of data and nothing else. */
export interface Pass {
  rows(): AsyncIterable<SourceRecord[]>;
  /** Those of the rows given so far. Later rows may add more at the end. */
  headings(): Heading[];
  /** What there is to say of the rows given so far. */
  notes(): Note[];
}

/** A file of any format, as far as turning it into a table needs to know it. */
export interface Source {
  name: string;
  /** `text` has no types of its own, `sheet` has some, and in `json` every value has one. */
  kind: 'text' | 'sheet' | 'json';
  separator?: string;
  /** Its serial numbers count days from 1904. */
  is1904?: boolean;
  open(badRows: BadRows): Pass;
}

export function isBlank(cell: string): boolean {
  const first = cell.charCodeAt(0);
  return !(first > 0x20 && first < 0x7f) && cell.trim() === '';
}

/** `line 3`, or `row 3 of sheet "Q1"`. */
export function placeOf({ line, sheet }: Place): string {
  return sheet === undefined ? `line ${line}` : `row ${line} of sheet "${sheet}"`;
}

/** Begins a sentence: `Line 3`, or with the file's name `Line 3 of "a.csv"`. */
export function subjectAt(place: Place, fileName?: string): string {
  const within = place.sheet === undefined ? 'of' : 'in';
  const text = placeOf(place) + (fileName === undefined ? '' : ` ${within} "${fileName}"`);
  return text.charAt(0).toUpperCase() + text.slice(1);
}
