import type { FileValue } from '../../blobs/file.ts';
import type { Encoding } from '../../tables/choices.ts';
import type { TableContext } from '../../tables/table.ts';
import { codeBlock, heading, indent, isBlank, paragraph, table } from '../markdown/blocks.ts';
import { inline, type Run } from '../markdown/inline.ts';
import type { Draft } from '../store.ts';
import { contentOf, isElement, isLeftOut, names, titleOf } from './content.ts';
import { parseHtml, readHtml, type HtmlElement, type HtmlNode } from './parse.ts';
import { gridOf, isLayoutTable } from './tables.ts';

type Style = Omit<Run, 'text'>;

const BLOCKS = names(
  'address article aside blockquote body caption center dd details div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu ol p pre section summary table tbody td tfoot th thead tr ul',
);
const STYLES: [Set<string>, Style][] = [
  [names('b strong dt summary'), { bold: true }],
  [names('i em cite var dfn'), { italic: true }],
  [names('sup'), { isRaised: true }],
  [names('s del strike'), { struck: true }],
  [names('code kbd samp tt pre'), { code: true }],
];
/** Markdown readers give up on deeper nesting, and every level lengthens every line. */
const DEEPEST = 9;

function styleIn({ name, attribs }: HtmlElement, outer: Style): Style {
  if (name === 'a' && attribs.href) return { ...outer, link: attribs.href };
  const own = STYLES.find(([tags]) => tags.has(name))?.[1];
  return own ? { ...outer, ...own } : outer;
}

function preformatted(node: HtmlNode): string {
  if (!isElement(node)) return node.nodeType === 3 ? node.data.replaceAll('\f', '') : '';
  if (isLeftOut(node)) return '';
  const text = node.name === 'br' ? '\n' : node.children.map(preformatted).join('');
  return node.name === 'div' && !text.endsWith('\n') ? `${text}\n` : text;
}

function languageOf(pre: HtmlElement): string | undefined {
  const classes = [pre, ...pre.children.filter(isElement)].map(({ attribs }) => attribs.class);
  return /\blang(?:uage)?-([\w+#-]+)/.exec(classes.join(' '))?.[1];
}

/** Gathers text into paragraphs, which any block in between ends. */
class Flow {
  private readonly blocks: string[] = [];
  private runs: Run[] = [];

  /** With `isLine`, as in a heading or a cell, blocks only break the line. */
  constructor(
    private readonly depth: number,
    private readonly isLine = false,
  ) {}

  add(nodes: HtmlNode[], style: Style): this {
    for (const node of nodes) {
      if (node.nodeType === 3) this.addText(node.data, style);
      else if (isElement(node) && !isLeftOut(node)) this.addElement(node, styleIn(node, style));
    }
    return this;
  }

  line(): string {
    return inline(this.runs);
  }

  finish(): string[] {
    this.endParagraph();
    return this.blocks.filter((block) => !isBlank(block));
  }

  private addText(data: string, style: Style): void {
    const text = data.replace(/[ \t\n\f\r]+/g, ' ').replaceAll('\u00ad', '');
    const followsSpace = /[ \n]/.test(this.runs.at(-1)?.text.at(-1) ?? ' ');
    const kept = followsSpace ? text.replace(/^ /, '') : text;
    if (kept) this.runs.push({ ...style, text: kept });
  }

  private addElement(element: HtmlElement, style: Style): void {
    const { name, attribs, children } = element;
    if (name === 'br') {
      this.runs.push({ text: '\n' });
    } else if (name === 'img') {
      this.addText(attribs.alt ?? '', style);
    } else if (name === 'input' && attribs.type === 'checkbox') {
      this.addText(attribs.checked === undefined ? '☐ ' : '☑ ', style);
    } else if (BLOCKS.has(name)) {
      this.endParagraph();
      const block = this.isLine ? undefined : this.blockOf(element, style);
      if (block === undefined) this.add(children, style).endParagraph();
      else this.blocks.push(block);
    } else {
      this.add(children, style);
    }
  }

  private endParagraph(): void {
    if (this.isLine) this.runs.push({ text: '\n' });
    else if (this.runs.length > 0) this.blocks.push(paragraph(inline(this.runs.splice(0))));
  }

  /** Undefined for an element that only holds other blocks. */
  private blockOf(element: HtmlElement, style: Style): string | undefined {
    const { name, children } = element;
    const lineOf = (nodes: HtmlNode[]) => new Flow(0, true).add(nodes, style).line();
    if (/^h\d$/.test(name)) return heading(Number(name[1]), lineOf(children));
    if (name === 'hr') return '***';
    if (name === 'pre') return codeBlock(preformatted(element), languageOf(element));
    if (name === 'table' && !isLayoutTable(element)) {
      const { rows, outside } = gridOf(element, (cell) => lineOf(cell.children));
      return [...this.inner(outside, style), table(rows)].join('\n\n');
    }
    if (this.depth >= DEEPEST) return undefined;
    if (name === 'blockquote') return indent(this.inner(children, style).join('\n\n'), '> ', '> ');
    return ['ul', 'ol', 'menu'].includes(name) ? this.listOf(element, style) : undefined;
  }

  private inner(nodes: HtmlNode[], style: Style): string[] {
    return new Flow(this.depth + 1).add(nodes, style).finish();
  }

  private listOf({ name, attribs, children }: HtmlElement, style: Style): string {
    // What stands between the items, such as a nested list, goes with the item before it.
    const items: { value?: string; nodes: HtmlNode[] }[] = [];
    for (const child of children) {
      if (isElement(child) && child.name === 'li') {
        items.push({ value: child.attribs.value, nodes: [child] });
      } else if (isElement(child) || (child.nodeType === 3 && !isBlank(child.data))) {
        if (items.length === 0) items.push({ nodes: [] });
        items.at(-1)?.nodes.push(child);
      }
    }
    const numberIn = (text = '') => (/^\d{1,8}$/.test(text) ? Number(text) : undefined);
    let next = numberIn(attribs.start) ?? 1;
    const lines = items.map(({ value, nodes }) => {
      const blocks = this.inner(nodes, style);
      if (blocks.length === 0) return '';
      const number = numberIn(value) ?? next;
      next = number + 1;
      const gapBefore = (block: string) => (/^(?:-|1\.) /.test(block) ? '\n' : '\n\n');
      const body = blocks.map((block, at) => (at > 0 ? gapBefore(block) : '') + block).join('');
      return indent(body, name === 'ol' ? `${number}. ` : '- ');
    });
    return lines.filter(Boolean).join('\n');
  }
}

export async function convertHtml(
  file: FileValue,
  encoding: Encoding | undefined,
  context: TableContext,
): Promise<Draft> {
  const root = parseHtml(await readHtml(file, encoding, context), `"${file.name}"`);
  const blocks = new Flow(0).add(contentOf(root), {}).finish();
  return { markdown: blocks.length > 0 ? [`${blocks.join('\n\n')}\n`] : [], title: titleOf(root) };
}
