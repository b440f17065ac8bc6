import {
  breaksIn,
  heading,
  indent,
  isBlank,
  paragraph,
  refuseLargeTable,
  table,
} from '../markdown/blocks.ts';
import { inline, PAGE_BREAK } from '../markdown/inline.ts';
import type { Numbering } from './numbering.ts';
import type { RunReader } from './runs.ts';
import type { Styles } from './styles.ts';
import { child, setting, type Xml } from './xml.ts';

export type Block =
  | { kind: 'markdown' | 'code'; text: string }
  | { kind: 'item'; text: string; depth: number; number?: number };

const WRAPPERS = new Set([
  'sdt',
  'sdtContent',
  'customXml',
  'ins',
  'moveTo',
  'AlternateContent',
  'Choice',
]);

/** The children, without the content controls and tracked insertions around them. */
const unwrapped = (elements: Xml[]): Xml[] =>
  elements.flatMap((element) =>
    WRAPPERS.has(element.name) ? unwrapped(element.children) : element,
  );

export class BodyReader {
  /** The words of the first heading. */
  title?: string;

  constructor(
    private readonly styles: Styles,
    private readonly numbering: Numbering,
    private readonly runs: RunReader,
  ) {}

  /** With `isLine`, as in a cell or a note, each block is bare text. */
  blocksOf(elements: Xml[], isLine = false): Block[] {
    return unwrapped(elements).flatMap((element) => {
      if (element.name === 'tbl') return this.tableOf(element, isLine);
      if (element.name !== 'p') return [];
      const own = this.paragraphOf(element, isLine);
      return [
        own,
        ...this.runs.boxes.splice(0).flatMap((box) => this.blocksOf(box.children, isLine)),
      ];
    });
  }

  lineOf({ children }: Xml): string {
    return this.blocksOf(children, true)
      .map(({ text }) => text)
      .join('\n');
  }

  private paragraphOf(element: Xml, isLine: boolean): Block {
    const properties = child(element, 'pPr');
    const { level, isCode, isQuote, startsPage, list } = this.styles.ofParagraph(properties);
    const before = startsPage ? this.runs.pageBreak() : '';
    const runs = this.runs.runsOf(element);
    const words = runs.map(({ text }) => text).join('');
    const isDeleted = isBlank(words) && child(child(properties, 'rPr'), 'del');
    const { depth = 0, label = '' } = (list && !isDeleted && this.numbering.next(list)) || {};
    const number = level || isLine ? undefined : /^(\d{1,8})\.$/.exec(label)?.[1];
    const shown = label && !number && !isBlank(words) ? [{ text: `${label} ` }] : [];
    // A break before the first word comes before its label too.
    const lead = before + breaksIn(/^\s*/.exec(words)?.[0] ?? '');
    const styled = level ? runs.map((run) => ({ ...run, bold: false })) : runs;
    const rest = inline(styled).trimStart();
    const text = lead + inline(shown) + rest;

    if (isLine) return { kind: 'markdown', text };
    if (level) {
      if (!isBlank(words)) this.title ??= words.replace(/\s+/g, ' ');
      return { kind: 'markdown', text: heading(level, text) };
    }
    if (isCode) return { kind: 'code', text: before + words };
    if (list)
      return {
        kind: 'item',
        text: paragraph(text),
        depth,
        number: number ? Number(number) : undefined,
      };
    return {
      kind: 'markdown',
      text: isQuote ? indent(paragraph(text), '> ', '> ') : paragraph(text),
    };
  }

  private tableOf({ children }: Xml, isLine: boolean): Block[] {
    const rowElements = unwrapped(children).filter(
      (row) => row.name === 'tr' && !child(child(row, 'trPr'), 'del'),
    );
    const cellsOf = (row: Xml) => unwrapped(row.children).filter(({ name }) => name === 'tc');
    // A table of one column is a frame around its text.
    if (rowElements.every((row) => cellsOf(row).length < 2)) {
      return rowElements.flatMap(cellsOf).flatMap((cell) => this.blocksOf(cell.children, isLine));
    }

    const rows: string[][] = [];
    let filled = 0;
    for (const element of rowElements) {
      const row: string[] = [];
      const skip = (count = '0') => {
        const width = Math.min(Math.max(parseInt(count) || 0, 0), 64);
        refuseLargeTable((filled += width));
        row.push(...Array<string>(width).fill(''));
      };
      skip(setting(child(element, 'trPr'), 'gridBefore'));
      for (const cell of cellsOf(element)) {
        const properties = child(cell, 'tcPr');
        const goesOn = child(properties, 'vMerge') && setting(properties, 'vMerge') !== 'restart';
        const own = this.lineOf(cell);
        const text =
          goesOn && isBlank(own)
            ? own + (rows.at(-1)?.[row.length] ?? '').replaceAll(PAGE_BREAK, '')
            : own;
        refuseLargeTable((filled += 1 + text.length / 100));
        row.push(text);
        skip(String(Number(setting(properties, 'gridSpan')) - 1));
      }
      // A row that crosses a page has the break in each of its cells.
      const breaks = row.map((text) => breaksIn(text).length);
      const keeper = breaks.indexOf(breaks.reduce((a, b) => Math.max(a, b), 0));
      rows.push(row.map((text, at) => (at === keeper ? text : text.replaceAll(PAGE_BREAK, ''))));
    }
    return [{ kind: 'markdown', text: isLine ? rows.flat().join('\n') : table(rows) }];
  }
}
