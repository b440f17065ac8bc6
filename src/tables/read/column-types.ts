import type { Json } from '../../flow/json.ts';
import type { Row } from '../batches.ts';
import { fieldReader } from '../fields.ts';
import { parseNumber } from '../numbers.ts';
import { quoted } from '../wording.ts';
import { ColumnSurvey, type ColumnKind } from './column-survey.ts';
import { nameColumns } from './csv-header.ts';
import { isBlank, type CsvRecord } from './csv-records.ts';
import type { ReadOptions } from './options.ts';

interface Column {
  name: string;
  /** As the header has it. */
  given: string;
  survey: ColumnSurvey;
}

/** How to read each column of the file. An unnamed column with nothing in it is `dropped`. */
export type Plan = (ColumnKind | 'dropped')[];

const TYPES_LOGGED = 30;
const TYPE_NAMES: Record<ColumnKind, string> = {
  empty: 'empty',
  boolean: 'boolean',
  whole: 'number',
  point: 'number',
  comma: 'number',
  unsure: 'number',
  text: 'text',
};

function convert(cell: string, kind: ColumnKind): Json {
  if (isBlank(cell)) return null;
  if (kind === 'text') return cell;
  if (kind === 'boolean') return cell.trim().toLowerCase() === 'true';
  return parseNumber(cell, kind === 'comma' ? 'comma' : 'point') ?? cell;
}

export function toRows(records: CsvRecord[], plan: Plan): Row[] {
  return records.map(({ cells }) => {
    const row: Row = [];
    plan.forEach((kind, index) => {
      if (kind !== 'dropped') row.push(convert(cells[index] ?? '', kind));
    });
    return row;
  });
}

/** Whether rows converted by the earlier plan are just what the later one would have made. */
export function stillHolds(earlier: Plan, later: Plan): boolean {
  return earlier.every((kind, index) => {
    const now = later[index];
    return kind === now || kind === 'empty' || (kind === 'whole' && now !== 'text');
  });
}

/** The types of a CSV file's columns, as far as the rows so far show them. */
export class ColumnTypes {
  private readonly columns: Column[];

  constructor(
    header: string[],
    private readonly separator: string,
    { decimalMark, textColumns = [] }: ReadOptions,
  ) {
    const names = nameColumns(header);
    for (const name of textColumns) fieldReader(names, name);
    this.columns = names.map((name, index) => ({
      name,
      given: header[index] ?? '',
      survey: new ColumnSurvey(decimalMark, textColumns.includes(name)),
    }));
  }

  add(records: CsvRecord[]): void {
    this.columns.forEach(({ survey }, index) => {
      if (survey.kind === 'text') return;
      for (const { cells, line } of records) survey.add(cells[index] ?? '', line);
    });
  }

  plan(): Plan {
    const kinds = new Set(this.columns.map(({ survey }) => survey.kind));
    return this.columns.map(({ given, survey: { kind, cause } }) => {
      if (kind === 'empty' && given === '') return 'dropped';
      // Beside decimal points and between commas, "1,2" is a list.
      if (kind === 'comma' && kinds.has('point') && this.separator === ',') return 'text';
      if (kind !== 'unsure') return kind;
      if (kinds.has('point') !== kinds.has('comma')) return kinds.has('point') ? 'point' : 'comma';
      // Spreadsheets that write decimal commas separate with semicolons.
      return cause.cell.includes('.') && this.separator !== ';' ? 'point' : 'unsure';
    });
  }

  /** The columns' names, once every row is in. Logs what was decided, or throws what cannot be. */
  conclude(fileName: string, log: (line: string) => void): string[] {
    const plan = this.plan();
    this.columns.forEach(({ name, given, survey }, index) => {
      const kind = plan[index];
      const { line, cell } = survey.cause;
      if (kind === 'unsure') {
        const readings = [parseNumber(cell, 'point'), parseNumber(cell, 'comma')].join(' or ');
        throw new Error(
          `Line ${line} of "${fileName}" has ${quoted(cell)} in column "${name}", which could be ${readings}. Set "decimalMark" to point or comma, or add the column to "textColumns".`,
        );
      }
      if (kind === 'dropped') log(`Left out column ${index + 1}, which has no name and no values.`);
      else if (given !== name) log(`Named column ${index + 1} "${name}".`);
      if (kind === 'comma') log(`Column "${name}" has decimal commas.`);
      if (kind === 'point' && survey.kind === 'unsure') {
        log(`Column "${name}" is read with a decimal point. If that is wrong, set "decimalMark".`);
      }
      if (kind === 'text' && survey.hadNumbers) {
        log(`Column "${name}" is text because of ${quoted(cell)} on line ${line}.`);
      }
    });
    const typed = this.columns.flatMap(({ name }, index) => {
      const kind = plan[index] ?? 'dropped';
      return kind === 'dropped' ? [] : [{ name, type: TYPE_NAMES[kind] }];
    });
    const listed = typed.slice(0, TYPES_LOGGED).map(({ name, type }) => `${name} (${type})`);
    if (typed.length > TYPES_LOGGED) listed.push('and more');
    if (listed.length > 0) log(`Columns: ${listed.join(', ')}.`);
    return typed.map(({ name }) => name);
  }
}
