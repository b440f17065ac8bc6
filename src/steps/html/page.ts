import { compile, selectAll, selectOne } from 'css-select';
import type { FileValue } from '../../blobs/file.ts';
import {
  parseHtml,
  readHtml,
  type HtmlElement,
  type HtmlNode,
  type HtmlRoot,
} from '../../documents/html/parse.ts';
import { messageOf } from '../../flow/errors.ts';
import type { Encoding } from '../../tables/choices.ts';
import type { TableContext } from '../../tables/table.ts';

export interface PageJob {
  source: string | FileValue;
  encoding?: Encoding;
}

export type Scope = HtmlRoot | HtmlElement;

export const isElement = (node: HtmlNode | Scope): node is HtmlElement => 'attribs' in node;
export const childrenOf = (parent: HtmlElement, ...names: string[]) =>
  parent.children.filter(isElement).filter(({ name }) => names.includes(name));

export async function openPage({ source, encoding }: PageJob, context: TableContext) {
  if (typeof source === 'string' && /^https?:\/\/\S+$/.test(source.trim()))
    throw new Error('"source" is an address, not HTML. Fetch the page with /http/request first.');
  const root =
    typeof source === 'string'
      ? parseHtml(source)
      : parseHtml(await readHtml(source, encoding, context), `"${source.name}"`);
  for (const table of selectAll<HtmlNode, HtmlElement>('table', root)) addBodies(table);
  return root;
}

/** Browsers put bare rows into a tbody, and selectors that are copied from them name it. */
function addBodies(table: HtmlElement): void {
  const rows = childrenOf(table, 'tr');
  const [first] = rows;
  if (!first) return;
  const body = Object.assign(first.cloneNode(), { name: 'tbody', attribs: {} });
  const moved = new Set<HtmlNode>(rows);
  const adopt = (parent: HtmlElement, children: HtmlNode[]) => {
    parent.children = children;
    for (const [at, child] of children.entries())
      Object.assign(child, {
        parent,
        prev: children[at - 1] ?? null,
        next: children[at + 1] ?? null,
      });
  };
  adopt(
    table,
    table.children.flatMap((child) => (child === first ? body : moved.has(child) ? [] : child)),
  );
  adopt(body, rows);
}

/** Finds what fits a selector inside an element. `subject` names the selector in an error. */
export function finder(selector: string, subject: string) {
  try {
    compile(selector);
  } catch (cause) {
    const why = /^\.?\/\//.test(selector) ? 'It looks like XPath' : messageOf(cause);
    throw new Error(`${subject} is not a CSS selector: "${selector}". ${why}.`, { cause });
  }
  return {
    all: (scope: Scope) => selectAll<HtmlNode, HtmlElement>(selector, scope),
    first: (scope: Scope) => selectOne<HtmlNode, HtmlElement>(selector, scope),
  };
}

const UNSEEN = new Set(['script', 'style', 'template', 'head']);
const BLOCKS = new Set(
  'address article aside blockquote caption dd details div dl dt figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr li main nav ol option p pre section summary table tr ul'.split(
    ' ',
  ),
);

function flowOf(node: HtmlNode): string {
  if (node.nodeType === 3 && 'data' in node) return node.data.replace(/\s+/g, ' ');
  if (!isElement(node) || UNSEEN.has(node.name)) return '';
  if (node.name === 'br') return '\n';
  const inner = node.children.map(flowOf).join('');
  if (BLOCKS.has(node.name)) return `\n${inner}\n`;
  return node.name === 'td' || node.name === 'th' ? ` ${inner} ` : inner;
}

const rawText = (node: HtmlNode): string =>
  'children' in node
    ? node.children.map(rawText).join('')
    : node.nodeType === 3 && 'data' in node
      ? node.data
      : '';

/** As a reader sees it: spaces collapsed, and a line for each block. A script or pre is verbatim. */
export function textOf(scope: Scope): string {
  if (isElement(scope) && ['script', 'style', 'pre', 'textarea'].includes(scope.name))
    return rawText(scope);
  const lines = scope.children.map(flowOf).join('').split('\n');
  return lines
    .map((line) => line.trim().replace(/ +/g, ' '))
    .filter(Boolean)
    .join('\n');
}
