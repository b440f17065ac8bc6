import type { Json } from '../../flow/json.ts';
import type { ColumnType, DateOrder, DecimalMark } from '../choices.ts';
import { asText } from '../compare.ts';
import { unguarded } from '../formula-guard.ts';
import { bareAmount, isMissing } from './amounts.ts';
import { cellAt, type Rule } from './cell-values.ts';
import { ColumnSurvey, type Example } from './column-survey.ts';
import { dateReadings } from './date-spelling.ts';
import { DateSurvey } from './date-survey.ts';
import type { FoundColumn } from './findings.ts';
import type { ReadOptions } from './options.ts';
import { renamed } from './renaming.ts';
import { isBlank, type Heading, type Source, type SourceRecord } from './source.ts';

/** What the other columns of the file have shown. */
export interface Peers {
  marks: Set<DecimalMark>;
  order: DateOrder | undefined;
}

const words = (list: string) => new RegExp(`(?:^|[^a-z])(?:${list})s?(?:$|[^a-z])`);
const NAMES_DATE = words('[a-z]*(?:date|datum)|fecha|at|on|dob|issued|created|updated');
const NAMES_CODE = words('version|ver|release|build|firmware|id|code|no|nr|number|ref|sku|part');

const isPadded = (cell: string) => cell.trim().length < cell.length && !isBlank(cell);

function typeOf(value: Json): FoundColumn['type'] {
  if (typeof value === 'object') return value === null ? 'empty' : 'json';
  if (typeof value !== 'string') return typeof value === 'number' ? 'number' : 'boolean';
  return /^\d{4}-\d\d-\d\d/.test(value) ? 'date' : /^\d+:\d\d:\d\d/.test(value) ? 'time' : 'text';
}

/** What the cells of one column have shown so far, and how they are therefore read. */
export class Column {
  /** In the table, which may not be as in its heading. */
  readonly name: string;
  readonly aliases: string[];
  readonly numbers: ColumnSurvey;
  readonly dates: DateSurvey;
  /** Of the cells that the file gives a type. */
  readonly ownTypes = new Set<FoundColumn['type']>();
  readonly forced: ColumnType | undefined;
  /** The first cell that was guarded against a spreadsheet. */
  guarded: Example | undefined;
  /** The first with a space at either end. */
  padded: Example | undefined;
  /** Its first cell that is not empty. */
  first: Example | undefined;
  /** What its name says that it holds. */
  readonly named: 'date' | 'code' | undefined;

  constructor(
    readonly heading: Heading,
    private readonly source: Source,
    private readonly options: ReadOptions,
  ) {
    this.numbers = new ColumnSurvey(options.decimalMark);
    this.dates = new DateSurvey(options.dateOrder);
    ({ name: this.name, aliases: this.aliases } = renamed(heading.name, options));
    const isMeant = (field: string) => this.aliases.includes(field);
    const chosen = options.types?.findLast(({ field }) => isMeant(field))?.type;
    this.forced = chosen ?? (options.textColumns?.some(isMeant) ? 'text' : undefined);
    const name = heading.name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
    this.named = NAMES_DATE.test(name) ? 'date' : NAMES_CODE.test(name) ? 'code' : undefined;
  }

  add(records: SourceRecord[], index: number): void {
    const { numbers, dates, forced, ownTypes } = this;
    if (forced) {
      for (const record of records) this.addForced(cellAt(record, index), record);
      return;
    }
    const place = this.first ? undefined : records.find(({ cells }) => cells[index]);
    if (place) this.first = { place, cell: place.cells[index] ?? '' };
    for (const place of records) {
      const own = place.values?.[index];
      if (own !== undefined) {
        if (own !== null && own !== '') ownTypes.add(typeOf(own));
        continue;
      }
      const cell = place.cells[index] ?? '';
      numbers.add(cell, place);
      dates.add(cell, place);
      if (!this.guarded && unguarded(cell) !== cell) this.guarded = { cell, place };
      if (!this.padded && isPadded(cell)) this.padded = { cell, place };
    }
  }

  rule(peers: Peers): Rule {
    const { forced, numbers, dates, source, ownTypes } = this;
    if (forced === 'date') {
      return { forced, kind: dates.order(peers.order) ?? 'unsure', is1904: source.is1904 };
    }
    if (forced) return { forced, kind: forced === 'number' ? this.numberKind(peers) : 'verbatim' };
    if (numbers.kind === 'empty') {
      return { kind: this.heading.given === '' && ownTypes.size === 0 ? 'dropped' : 'empty' };
    }
    const order = this.takesDates ? dates.order(peers.order) : undefined;
    if (order) return { kind: order };

    const kind = this.numberKind(peers);
    if (source.kind === 'text') return { kind };
    // A sheet's text is text, unless it stands among real numbers and spells one itself.
    const joinsOwn = ownTypes.has(kind === 'boolean' ? 'boolean' : 'number');
    const isTyped = source.kind === 'sheet' && joinsOwn && kind !== 'text' && kind !== 'unsure';
    return { kind: isTyped ? kind : 'verbatim' };
  }

  /** Every cell is a date, and some are not in ISO. */
  get looksLikeDates(): boolean {
    return this.dates.local !== undefined && !this.dates.spoiler && this.named !== 'code';
  }

  get takesDates(): boolean {
    if (!this.looksLikeDates) return false;
    if (this.options.dateOrder) return true;
    return this.source.kind !== 'json' && (this.dates.isPlain || this.named === 'date');
  }

  private addForced(own: Json, place: SourceRecord): void {
    if (own === null || typeof own === 'number') return;
    const text = asText(own);
    if (this.forced === 'date' && dateReadings(text)) this.dates.add(text, place);
    if (this.forced === 'number' && !isMissing(text)) {
      this.numbers.add(bareAmount(text)?.numeral ?? '', place);
    }
  }

  private numberKind({ marks }: Peers): Rule['kind'] {
    const { kind, cause } = this.numbers;
    const { separator } = this.source;
    // Beside decimal points and between commas, "1,2" is a list.
    if (kind === 'comma' && marks.has('point') && separator === ',' && !this.forced) return 'text';
    if (kind !== 'unsure') return kind;
    if (marks.size === 1) return marks.has('point') ? 'point' : 'comma';
    // Spreadsheets that write decimal commas separate with semicolons.
    return cause.cell.includes('.') && separator !== ';' ? 'point' : 'unsure';
  }
}
