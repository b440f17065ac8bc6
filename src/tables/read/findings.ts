import type { JsonObject } from '../../flow/json.ts';
import { valueAt } from '../../flow/path.ts';
import type { Encoding, Format } from '../choices.ts';
import { quoted, WARNING } from '../wording.ts';

/** An override that would settle something. Null takes an input away. */
export interface Fix {
  label: string;
  /** Words from the file that go with it. The label has none of those. */
  subject?: string;
  input: JsonObject;
}

export interface Note {
  text: string;
  /** The table may not be what its reader expects. */
  isWarning?: boolean;
  fixes?: Fix[];
}

export interface FoundColumn {
  name: string;
  /** Its name in the file, if it is renamed. */
  original?: string;
  type: 'text' | 'number' | 'boolean' | 'date' | 'time' | 'json' | 'mixed' | 'empty';
}

/** What a reader made of a file. It is filled in on the way, so a failure leaves a part. */
export interface Findings {
  format?: Format;
  isGzipped?: boolean;
  encoding?: Encoding;
  separator?: string;
  /** Where the rows are in a JSON file, unless they are all of it. */
  path?: string;
  /** Every sheet of the workbook. */
  sheets?: { name: string; isHidden: boolean; isRead: boolean }[];
  /** 0 if there is no header. */
  headerLine?: number;
  columns?: FoundColumn[];
  notes: Note[];
}

/** A refusal that an override can lift. */
export class ReadProblem extends Error {
  constructor(
    message: string,
    readonly fixes: Fix[],
  ) {
    super(message);
  }
}

export const warning = (text: string, ...fixes: Fix[]): Note => ({ text, isWarning: true, fixes });

const TYPES_LOGGED = 30;
const NOTES_LOGGED = 100;

function source({ format, isGzipped, encoding, separator, path, sheets = [] }: Findings): string {
  const text = `${isGzipped ? ' from gzip' : ''} in ${encoding ?? 'utf-8'}`;
  if (format === 'csv') return `CSV${text}, separated by ${quoted(separator ?? ',')}`;
  if (format === 'jsonl') return `JSON Lines${text}`;
  if (format === 'json') return `JSON${text}${path ? `, from the list at ${quoted(path)}` : ''}`;
  const read = sheets.filter(({ isRead }) => isRead).map(({ name }) => quoted(name));
  return read.length === 0 ? 'XLSX' : `XLSX, sheet${read.length > 1 ? 's' : ''} ${read.join(', ')}`;
}

export const logLine = ({ text, isWarning }: Note): string => (isWarning ? WARNING + text : text);

/** The findings as the step's log has them. */
export function logLines(findings: Findings): string[] {
  const { format, notes, columns = [] } = findings;
  if (!format) return [];
  // A log is bounded, and remarks on a thousand columns must not push the warnings out.
  const told = notes.filter(({ isWarning }, at) => isWarning ?? at < NOTES_LOGGED);
  const listed = columns.slice(0, TYPES_LOGGED).map(({ name, type }) => `${name} (${type})`);
  if (columns.length > TYPES_LOGGED) listed.push('and more');
  return [
    `Reading ${source(findings)}.`,
    ...told.map(logLine),
    ...(listed.length > 0 ? [`Columns: ${listed.join(', ')}.`] : []),
  ];
}

/** A step's input with the fix in it. A column's type, or null, replaces only that column's. */
export function withFix(input: JsonObject, fix: Pick<Fix, 'input'>): JsonObject {
  const merged = { ...input, ...fix.input };
  const [before, added] = [input.types ?? [], fix.input.types];
  if (Array.isArray(before) && Array.isArray(added)) {
    const fields = added.map((row) => valueAt(row, ['field']));
    const rows = [...before.filter((row) => !fields.includes(valueAt(row, ['field']))), ...added];
    merged.types = rows.filter((row) => valueAt(row, ['type']) !== null);
    if (merged.types.length === 0) delete merged.types;
  }
  return Object.fromEntries(Object.entries(merged).filter(([key]) => fix.input[key] !== null));
}
