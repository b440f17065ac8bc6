import type { FileValue } from '../../blobs/file.ts';
import {
  parseHtml,
  readHtml,
  type HtmlElement,
  type HtmlNode,
  type HtmlRoot,
} from '../../documents/html/parse.ts';
import type { Encoding } from '../../tables/choices.ts';
import type { TableContext } from '../../tables/table.ts';
import { refuseAddress } from '../file/address.ts';

export interface PageJob {
  source: string | FileValue;
  encoding?: Encoding;
}

export type PageContext = TableContext & { now: () => number };
export type Scope = HtmlRoot | HtmlElement;

export const isElement = (node: HtmlNode | Scope): node is HtmlElement => 'attribs' in node;
export const childrenOf = (parent: HtmlElement, ...names: string[]) =>
  parent.children.filter(isElement).filter(({ name }) => names.includes(name));

export async function openPage({ source, encoding }: PageJob, context: TableContext) {
  if (typeof source === 'string') return parseHtml(refuseAddress(source), 'The HTML');
  return parseHtml(await readHtml(source, encoding, context), `"${source.name}"`);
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
