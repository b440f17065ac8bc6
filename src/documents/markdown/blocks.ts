import { counted } from '../../tables/wording.ts';
import { DOCUMENT_LIMITS } from '../limits.ts';
import { escapeLineStarts, mostBackticks, PAGE_BREAK } from './inline.ts';

// These take what `inline` gives. Their result is blank, but for page breaks, if that has no text.

export const isBlank = (markdown: string) => markdown.trim() === '';
export const breaksIn = (markdown: string) => markdown.replace(/[^\f]+/g, '');

/** Drops the space around each line, and the empty lines, but no page break. */
function linesOf(text: string): string[] {
  const lines: string[] = [];
  let breaks = '';
  for (const line of text.split('\n')) {
    const core = line.trim();
    const start = line.length - line.trimStart().length;
    breaks += breaksIn(line.slice(0, start));
    if (core === '') continue;
    lines.push(breaks + core);
    breaks = breaksIn(line.slice(start + core.length));
  }
  lines.push((lines.pop() ?? '') + breaks);
  return lines;
}

export const paragraph = (text: string) => linesOf(text).map(escapeLineStarts).join('  \n');

export function heading(level: number, text: string): string {
  const line = linesOf(text).join(' ');
  if (isBlank(line)) return line;
  return `${'#'.repeat(Math.min(level, 6))} ${line.replace(/(?<=^|\s)#+\f*$/, '\\$&')}`;
}

export function codeBlock(code: string, language = ''): string {
  if (isBlank(code)) return breaksIn(code);
  const fence = '`'.repeat(Math.max(3, mostBackticks(code) + 1));
  const body = code.replace(/^\n+/, '').trimEnd();
  const after = breaksIn(code.slice(code.trimEnd().length));
  const before = /^\f*/.exec(body)?.[0] ?? '';
  return `${before}${fence}${language}\n${body.slice(before.length)}\n${fence}${after}`;
}

/** Puts `first` before the first line of some blocks, and `rest` before the others. */
export function indent(markdown: string, first: string, rest = ' '.repeat(first.length)): string {
  if (isBlank(markdown)) return breaksIn(markdown);
  const lines = markdown.split('\n');
  return lines
    .map((line, at) => (at === 0 ? first : line ? rest : rest.trimEnd()) + line)
    .join('\n');
}

export function refuseLargeTable(cells: number): void {
  if (cells > DOCUMENT_LIMITS.tableCells) {
    throw new Error(
      `A table in the document has more than ${counted(DOCUMENT_LIMITS.tableCells, 'cell')}. Save it as CSV, and use /table/read.`,
    );
  }
}

/** The first row is the header, since a Markdown table must have one. */
export function table(rows: string[][]): string {
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  refuseLargeTable(width * rows.length);
  if (rows.every((row) => row.every(isBlank))) return breaksIn(rows.flat().join(''));
  const cell = (text = '') => linesOf(text).join(' ').replaceAll('|', '\\|');
  const line = (row: string[]) =>
    `| ${Array.from({ length: width }, (_, at) => cell(row[at])).join(' | ')} |`;
  return rows
    .map(line)
    .toSpliced(1, 0, `|${' --- |'.repeat(width)}`)
    .join('\n');
}

/** Sets blocks apart, and nests the list items among them. */
export class BlockJoiner {
  /** The items that are open, outermost first. */
  private items: { depth: number; width: number }[] = [];
  private breaks = '';
  private hasBegun = false;

  /** The text to append for a block. */
  block(markdown: string): string {
    if (!isBlank(markdown)) this.items = [];
    return this.after('\n\n', markdown);
  }

  /** Likewise for a list item. Without a number it has a bullet. */
  item(depth: number, number: number | undefined, markdown: string): string {
    if (isBlank(markdown)) return this.block(markdown);
    const marker = number === undefined ? '- ' : `${number}. `;
    const isFirstChild = (this.items.at(-1)?.depth ?? depth) < depth;
    // Only a list that starts at 1 may follow a line of text directly.
    const isTight = this.items.length > 0 && !(isFirstChild && (number ?? 1) !== 1);
    this.items = this.items.filter((item) => item.depth < depth);
    const margin = ' '.repeat(this.items.reduce((sum, { width }) => sum + width, 0));
    this.items.push({ depth, width: marker.length });
    return this.after(isTight ? '\n' : '\n\n', indent(markdown, margin + marker));
  }

  pageBreak(): void {
    this.breaks += PAGE_BREAK;
  }

  end(): string {
    return (this.hasBegun ? '\n' : '') + this.breaks;
  }

  private after(gap: string, markdown: string): string {
    if (isBlank(markdown)) {
      this.breaks += breaksIn(markdown);
      return '';
    }
    const text = (this.hasBegun ? gap : '') + this.breaks + markdown;
    this.hasBegun = true;
    this.breaks = '';
    return text;
  }
}
