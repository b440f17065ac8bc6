import { existsOne } from 'domutils';
import { isBlank, refuseLargeTable } from '../markdown/blocks.ts';
import { isElement, isLeftOut, names } from './content.ts';
import type { HtmlElement, HtmlNode } from './parse.ts';

const STRUCTURE = names('table h1 h2 h3');
const WIDEST_SPAN = 1000;

const isCell = (node: HtmlNode): node is HtmlElement =>
  isElement(node) && (node.name === 'td' || node.name === 'th') && !isLeftOut(node);

/** The rows, a footer's last, and what else the table holds, such as its caption. */
function partsOf(table: HtmlElement) {
  const [rows, footer, outside]: [HtmlElement[], HtmlElement[], HtmlNode[]] = [[], [], []];
  function visit(node: HtmlNode, into: HtmlElement[]) {
    if (isElement(node) && isLeftOut(node)) return;
    if (isElement(node) && node.name === 'tr') {
      into.push(node);
      for (const child of node.children) if (!isCell(child)) outside.push(child);
    } else if (isElement(node) && /^(?:thead|tbody|tfoot)$/.test(node.name)) {
      for (const child of node.children) visit(child, node.name === 'tfoot' ? footer : into);
    } else {
      outside.push(node);
    }
  }
  for (const child of table.children) visit(child, rows);
  return { rows: [...rows, ...footer], outside };
}

/** Emails and old pages use tables to place their text, which then reads better without one. */
export function isLayoutTable(table: HtmlElement): boolean {
  const cells = partsOf(table).rows.map(({ children }) => children.filter(isCell));
  const hasHeader = cells.some((row) => row.some(({ name }) => name === 'th'));
  return (
    table.attribs.role === 'presentation' ||
    (!hasHeader &&
      (cells.length < 2 ||
        cells.every((row) => row.length < 2) ||
        existsOne(({ name }) => STRUCTURE.has(name), table.children)))
  );
}

/** A cell that spans rows is repeated in each, so that every row can be read by itself. */
export function gridOf(table: HtmlElement, textOf: (cell: HtmlElement) => string) {
  const { rows, outside } = partsOf(table);
  const grid = rows.map((): (string | undefined)[] => []);
  const spanOf = (text = '') => Math.min(Math.max(parseInt(text) || 1, 1), WIDEST_SPAN);
  let filled = 0;
  for (const [top, row] of rows.entries()) {
    let left = 0;
    for (const cell of row.children.filter(isCell)) {
      while (grid[top]?.[left] !== undefined) left++;
      const [text, width] = [textOf(cell), spanOf(cell.attribs.colspan)];
      for (const below of grid.slice(top, top + spanOf(cell.attribs.rowspan))) {
        refuseLargeTable((filled += width + text.length / 100));
        for (let at = 0; at < width; at++) below[left + at] = at === 0 ? text : '';
      }
    }
  }
  const texts = grid.map((row) => Array.from(row, (text) => text ?? ''));
  return { rows: texts.filter((row, at) => at === 0 || !row.every(isBlank)), outside };
}
