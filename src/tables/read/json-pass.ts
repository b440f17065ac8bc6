import { isObject, type Json, type JsonObject } from '../../flow/json.ts';
import { asText } from '../compare.ts';
import { parseExactJson } from '../exact-json.ts';
import { LIMITS } from '../limits.ts';
import type { TableContext } from '../table.ts';
import { counted, quoted } from '../wording.ts';
import type { BadRows } from './bad-rows.ts';
import type { Note } from './findings.ts';
import { nameColumns } from './header.ts';
import type { Item } from './json-scanner.ts';
import { isBlank, type Heading, type Pass, type SourceRecord } from './source.ts';

/** Goes level by level, since such a value is just what recursion cannot take. */
function isTooDeep(value: Json): boolean {
  let level = [value];
  for (let depth = 0; depth <= LIMITS.rowDepth; depth++) {
    level = level.flatMap((each) => (typeof each === 'object' && each ? Object.values(each) : []));
    if (level.length === 0) return false;
  }
  return true;
}

function setCell({ cells, values = [] }: SourceRecord, index: number, value: Json): void {
  if (typeof value === 'string' && !isBlank(value)) cells[index] = value;
  else values[index] = value;
}

/** Rows are all objects, or all lists. The first one decides. */
export class JsonPass implements Pass {
  private named: Heading[] = [];
  private readonly indexes = new Map<string, number>();
  private shape: 'an object' | 'a list' | undefined;
  private readonly remarks: Note[] = [];

  /** `names` are the columns of rows that are lists: `none`, or else perhaps the first row. */
  constructor(
    private readonly items: AsyncIterable<Item[]>,
    private readonly badRows: BadRows,
    private readonly names: string[] | 'none' | undefined,
    private readonly longNumbers: TableContext['longNumbers'],
  ) {}

  async *rows(): AsyncGenerator<SourceRecord[]> {
    for await (const items of this.items) yield items.flatMap((item) => this.toRecord(item) ?? []);
  }

  headings(): Heading[] {
    return this.named;
  }

  notes(): Note[] {
    return this.remarks;
  }

  private toRecord(item: Item): SourceRecord | undefined {
    const value = this.parse(item);
    if (value === undefined) return undefined;
    const record: SourceRecord = { line: item.line, cells: [], values: [] };
    if (isObject(value) && this.shape !== 'a list') return this.fromObject(value, record);
    if (Array.isArray(value) && this.shape !== 'an object') {
      if (!this.shape && this.nameFrom(value, item)) return undefined;
      value.forEach((cell, index) => setCell(record, index, cell));
      if (value.length <= this.named.length) return record;
      const problem = `has ${counted(value.length, 'cell')}, but there ${this.named.length === 1 ? 'is' : 'are'} ${counted(this.named.length, 'column')}`;
      this.badRows.add(item, item.text, problem);
    } else {
      const problem = `holds ${quoted(value)}, where a row must be ${this.shape ?? 'an object'}`;
      this.badRows.add(item, item.text, problem);
    }
    return undefined;
  }

  private parse(item: Item): Json | undefined {
    let problem = `starts a row that is nested more than ${counted(LIMITS.rowDepth, 'level')} deep`;
    try {
      const value = parseExactJson(item.text, this.longNumbers?.seen);
      if (item.text.length < 2 * LIMITS.rowDepth || !isTooDeep(value)) return value;
    } catch (error) {
      const reason = (error as Error).message.replace(/\s+/g, ' ');
      problem = `starts a row that is not valid JSON (${reason})`;
    }
    this.badRows.add(item, item.text, problem);
    return undefined;
  }

  private fromObject(object: JsonObject, record: SourceRecord): SourceRecord {
    this.shape = 'an object';
    for (const name of Object.keys(object)) {
      let index = this.indexes.get(name);
      if (index === undefined) this.indexes.set(name, (index = this.named.push({ name }) - 1));
      setCell(record, index, object[name] ?? null);
    }
    return record;
  }

  /** Names the columns at the first row that is a list. True if that row is the header. */
  private nameFrom(first: Json[], { line }: Item): boolean {
    this.shape = 'a list';
    const isHeader = !this.names && first.every((cell) => typeof cell === 'string');
    const given = Array.isArray(this.names)
      ? this.names
      : first.map((cell) => (isHeader ? asText(cell).trim() : ''));
    this.named = nameColumns(given).map((name) => ({ name }));
    if (isHeader) {
      this.remarks.push({
        text: `The first list, on line ${line}, is taken as the header. If it is data, set "headerLine" to 0.`,
        fixes: [{ label: 'It is data', input: { headerLine: 0 } }],
      });
    }
    return isHeader;
  }
}
