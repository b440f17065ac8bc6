import { DATE_ORDERS, DECIMAL_MARKS } from '../choices.ts';
import { asText } from '../compare.ts';
import { LIMITS } from '../limits.ts';
import { counted, quoted } from '../wording.ts';
import type { BadRows } from './bad-rows.ts';
import { cellAt, forcedValue, type Plan, type Rule } from './cell-values.ts';
import { checkNames } from './check-names.ts';
import { notesOn, problemOf, typeOf } from './column-notes.ts';
import { Column } from './column.ts';
import { warning, type Findings } from './findings.ts';
import type { ReadOptions } from './options.ts';
import type { Heading, Source, SourceRecord } from './source.ts';

/** The types of a file's columns, as far as the rows so far show them. */
export class ColumnTypes {
  private readonly columns: Column[] = [];

  constructor(
    private readonly source: Source,
    private readonly options: ReadOptions,
  ) {}

  /** Takes on the columns that it does not know yet. */
  meet(headings: Heading[]): void {
    if (headings.length <= this.columns.length) return;
    if (headings.length > LIMITS.columns) {
      throw new Error(
        `"${this.source.name}" has more than ${counted(LIMITS.columns, 'column')}, too many for a table. Give every row the same keys.`,
      );
    }
    for (const heading of headings.slice(this.columns.length)) {
      this.columns.push(new Column(heading, this.source, this.options));
    }
  }

  /** The records whose cells can be what the user said that they are. The rest are bad rows. */
  fitting(records: SourceRecord[], badRows: BadRows): SourceRecord[] {
    const { decimalMark, dateOrder } = this.options;
    const checks = this.columns.flatMap(({ forced, heading }, index) => {
      if (!forced || forced === 'text') return [];
      const marks = decimalMark ? [decimalMark] : DECIMAL_MARKS;
      const kinds = forced === 'date' ? (dateOrder ? [dateOrder] : DATE_ORDERS) : marks;
      return [{ index, forced, heading, rules: kinds.map((kind): Rule => ({ kind, forced })) }];
    });
    if (checks.length === 0) return records;

    return records.filter((record) => {
      const misfit = checks.find(({ index, rules }) =>
        rules.every((rule) => forcedValue(cellAt(record, index), rule) === undefined),
      );
      if (!misfit) return true;
      const { index, heading, forced } = misfit;
      badRows.add(
        record,
        record.cells.map((_, at) => asText(cellAt(record, at))).join(this.source.separator ?? ','),
        `has ${quoted(cellAt(record, index))} in column "${heading.name}", which is not a ${forced}`,
        'Correct it, change "types"',
      );
      return false;
    });
  }

  add(records: SourceRecord[]): void {
    this.columns.forEach((column, index) => column.add(records, index));
  }

  plan(): Plan {
    const { columns } = this;
    const has = (mark: string) => columns.some(({ numbers }) => numbers.kind === mark);
    const dated = columns.filter((column) => column.takesDates || column.forced === 'date');
    const [order, other] = new Set(dated.flatMap(({ dates }) => dates.proven ?? []));
    const peers = { marks: new Set(DECIMAL_MARKS.filter(has)), order: other ? undefined : order };
    return columns.map((column) => column.rule(peers));
  }

  /**
   * The columns' names, once every row is in. Notes what was decided, or throws what cannot be.
   * If the rows are only a sample, later ones may yet decide.
   */
  conclude(findings: Findings, isSample: boolean): string[] {
    const plan = this.plan();
    const ruled = this.columns.map((column, at) => ({ column, rule: plan[at] as Rule }));
    findings.columns = ruled
      .filter(({ rule }) => rule.kind !== 'dropped')
      .map(({ column, rule }) => ({
        name: column.name,
        ...(column.name !== column.heading.name && { original: column.heading.name }),
        type: typeOf(column, rule),
      }));
    if (!isSample || this.source.kind === 'text') this.checkNames();

    ruled.forEach(({ column, rule }, index) => {
      const problem = problemOf(column, rule, this.source.name);
      if (problem && !isSample) throw problem;
      if (problem) findings.notes.push(warning(problem.message, ...problem.fixes));
      findings.notes.push(...notesOn(column, rule, this.source, index));
    });
    return findings.columns.map(({ name }) => name);
  }

  checkNames(): void {
    checkNames(this.columns, this.options);
  }
}
