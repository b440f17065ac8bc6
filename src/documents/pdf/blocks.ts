import { markerOf, type Line } from './lines.ts';
import { least, most } from './page.ts';
import { tableAt } from './tables.ts';
import type { Words } from './words.ts';

/** What holds for the whole document. */
export interface Typography {
  size: number;
  /** The usual distance between baselines, in font sizes. */
  leading: number;
  isBold: boolean;
  isMono: boolean;
  words: Words;
}

export interface TextBlock {
  kind: 'text';
  page: number;
  text: string;
  left: number;
  size: number;
  bold: boolean;
  lineCount: number;
  isEntry: boolean;
  /** Its last line is full, so it may go on in the next column. */
  isOpen: boolean;
  /** Its depth among the bookmarks, if one names it. */
  depth?: number;
}

export type Block =
  | TextBlock
  | { kind: 'code'; page: number; text: string }
  | { kind: 'table'; page: number; rows: string[][] };

export const endsSentence = (text: string) => /[.!?:。！？]["”’)]?[⁰¹²³⁴-⁹]*$/.test(text.slice(-8));
export const startsSmall = (text: string) => /^\p{Ll}/u.test(text);

/** Whether the next line's first word would not have fitted. A short line was ended on purpose. */
function isFull(line: Line, next: Line | undefined, edge: number): boolean {
  const word = next && /^[\u3000-\u9fff]|^\S*/.exec(next.text)?.[0];
  const needed = word ? ((word.length + 1) * (next.right - next.left)) / next.text.length : 0;
  return line.right - line.left > 9 * line.size && line.right + needed + 2 * line.size > edge;
}

function isNear(above: Line, line: Line, type: Typography): boolean {
  const usual = line.size > 1.1 * type.size ? Math.min(1.35, type.leading + 0.1) : type.leading;
  const step = (line.baseline - above.baseline) / Math.max(line.size, line.mono ? type.size : 0);
  return Math.abs(line.size - above.size) < 0.07 * line.size && step < 1.18 * usual + 0.02;
}

/** How a line follows on from the one above it, in a block that began with `first`. */
function joint(first: Line, above: Line, line: Line, edge: number, type: Typography) {
  const wraps = isFull(above, line, edge);
  const isLarge = line.size > 1.1 * type.size;
  if (above.isEntry && line.isEntry) return 'break';
  if (!isNear(above, line, type) || above.isEntry !== line.isEntry) return 'apart';
  if (above.bold !== line.bold && !(wraps && startsSmall(line.text))) return 'apart';
  const marker = markerOf(line.text);
  const mayBegin =
    !wraps ||
    endsSentence(above.text) ||
    (markerOf(first.text) && line.left < first.left + line.size);
  if (marker && (marker.isSure || mayBegin)) return 'apart';
  if (isLarge) return /^\d+\.\d/.test(line.text) ? 'apart' : 'space';

  const shift = (line.left - above.left) / line.size;
  const hangs = above === first && (markerOf(first.text) !== undefined || wraps);
  if (shift > 0.7 && !hangs && endsSentence(above.text)) return 'apart';
  if (shift < -0.7 && (above !== first || markerOf(first.text)) && !startsSmall(line.text))
    return 'apart';
  if (shift > 0.7 && !markerOf(first.text) && endsSentence(above.text) && !startsSmall(line.text))
    return 'apart';
  if (wraps || /\p{L}[-‐\u00ad]$/u.test(above.text)) return 'space';
  if (endsSentence(above.text)) return 'apart';
  return startsSmall(line.text) && above.text.includes(' ') ? 'space' : 'break';
}

function codeOf(lines: Line[]): string {
  const margin = least(lines.map(({ left }) => left));
  const texts = lines.map((line, index) => {
    let text = '';
    for (const { text: part, left, right } of line.cells) {
      const column = Math.round((left - margin) / Math.max((right - left) / part.length, 2));
      text = (text ? `${text} ` : '').padEnd(Math.min(column, 200)) + part;
    }
    const isApart = line.baseline - (lines[index - 1] ?? line).baseline > 1.9 * line.size;
    return isApart ? `\n${text}` : text;
  });
  return texts.join('\n');
}

/** The right edge that the lines around one are set to. A quotation is narrower than its column. */
function edgesOf(lines: Line[], type: Typography): number[] {
  const column = most(lines.map(({ right }) => right));
  const groups: Line[][] = [];
  for (const line of lines) {
    const above = groups.at(-1)?.at(-1);
    if (above && isNear(above, line, type)) groups.at(-1)?.push(line);
    else groups.push([line]);
  }
  return groups.flatMap((group) => {
    const own = most(group.map(({ right }) => right));
    const isSet =
      group.filter(({ left, right, size }) => own - right < 3 * size && right - left > 16 * size)
        .length > 1;
    return group.map(() => (isSet ? own : column));
  });
}

/** The paragraphs, tables and code in one column. `depthOf` knows the page's bookmarks. */
export function blocksOf(
  lines: Line[],
  page: number,
  type: Typography,
  depthOf: (text: string) => number | undefined,
): Block[] {
  const edges = edgesOf(lines, type);
  const blocks: Block[] = [];
  let open: { block: TextBlock; first: Line } | undefined;

  for (let at = 0, line = lines[0]; line; line = lines[++at]) {
    const [above, edge = 0] = [lines[at - 1], edges[at - 1]];
    const depth = line.isEntry ? undefined : depthOf(line.text);
    const table = depth === undefined ? tableAt(lines, at, type.words) : undefined;
    const isOwn =
      depth !== undefined || (open?.block.depth !== undefined && !startsSmall(line.text));
    const how = open && above && !isOwn ? joint(open.first, above, line, edge, type) : 'apart';
    const isOpen = isFull(line, undefined, edges[at] ?? 0);

    if (table) {
      blocks.push({ kind: 'table', page, rows: table.rows });
      [at, open] = [table.end - 1, undefined];
    } else if (
      line.mono &&
      !type.isMono &&
      depth === undefined &&
      line.size < 1.1 * type.size &&
      !(how === 'space' && open?.block.isOpen)
    ) {
      const length = lines
        .slice(at)
        .findIndex(({ mono, size }) => !mono || size >= 1.1 * type.size);
      const code = lines.slice(at, length < 0 ? undefined : at + length);
      blocks.push({ kind: 'code', page, text: codeOf(code) });
      [at, open] = [at + code.length - 1, undefined];
    } else if (open && how !== 'apart') {
      const { block } = open;
      block.text =
        how === 'break' ? `${block.text}\n${line.text}` : type.words.join(block.text, line.text);
      block.bold &&= line.bold;
      block.isOpen = isOpen;
      block.lineCount++;
      block.depth = block.lineCount <= 3 ? depthOf(block.text) : undefined;
    } else {
      const { text, left, size, bold, isEntry } = line;
      open = {
        first: line,
        block: { kind: 'text', page, text, left, size, bold, isEntry, isOpen, depth, lineCount: 1 },
      };
      blocks.push(open.block);
    }
  }
  return blocks;
}
