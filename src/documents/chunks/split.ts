import { Cuts } from './cuts.ts';
import { scanBlocks, type Span } from './scan.ts';

export interface ChunkOptions {
  /** In UTF-16 code units, which are never fewer than the characters. */
  size: number;
  overlap: number;
  /** Headings down to this level start a chunk. */
  headingLevel: number;
}

export interface Chunk extends Span {
  /** The headings that its text stands under, outermost first. */
  headings: string[];
}

/** The text under a heading. Headings with nothing between them open one section together. */
interface Section {
  start: number;
  headingEnd: number;
  path: { level: number; title: string }[];
  startsChunk: boolean;
}

function outline(markdown: string, cuts: Cuts, { size, headingLevel }: ChunkOptions): Section[] {
  let last: Section = { start: 0, headingEnd: 0, path: [], startsChunk: true };
  const sections = [last];
  for (const block of scanBlocks(markdown)) {
    if (block.end - block.start <= size) cuts.keepWhole(block);
    if (block.kind !== 'heading') continue;
    cuts.keepWithNext(block);
    const { start, end: headingEnd, level } = block;
    const path = [...last.path.filter((outer) => outer.level < level), block];
    if (cuts.skipSpace(last.headingEnd) === start && path.length > last.path.length) {
      Object.assign(last, { headingEnd, path });
    } else {
      sections.push((last = { start, headingEnd, path, startsChunk: level <= headingLevel }));
    }
  }
  return sections;
}

function* fill(markdown: string, { start, end }: Span, cuts: Cuts, options: ChunkOptions) {
  const { size, overlap } = options;
  let previous: Span | undefined;
  for (let fresh = cuts.skipSpace(start); fresh < end; fresh = cuts.skipSpace(previous.end)) {
    const repeated =
      previous && cuts.firstStart(Math.max(previous.start, previous.end - overlap), previous.end);
    const gap = markdown.slice(previous?.end ?? start, fresh);
    const indented = gap.includes('\n') ? fresh - gap.length + gap.lastIndexOf('\n') + 1 : fresh;

    // The overlap, and then the line's indent, give way to what must stay whole.
    let chunk: Span | undefined;
    for (const from of new Set([repeated ?? indented, indented, fresh])) {
      const to = end - from <= size ? end : cuts.bestEnd(fresh, from + size / 2, from + size);
      if (to === undefined) continue;
      chunk = { start: from, end: to };
      break;
    }
    yield (previous = chunk ?? { start: fresh, end: cuts.forcedEnd(fresh, fresh + size) });
  }
}

/** Each chunk is a slice of the Markdown. Together they hold all of it but white space, in order. */
export function* splitIntoChunks(markdown: string, options: ChunkOptions): Generator<Chunk> {
  const cuts = new Cuts(markdown);
  const sections = outline(markdown, cuts, options);
  const starts = sections.filter(({ startsChunk }) => startsChunk).map(({ start }) => start);
  let current = 0;
  for (const [index, start] of starts.entries()) {
    const end = start + markdown.slice(start, starts[index + 1]).trimEnd().length;
    for (const span of fill(markdown, { start, end }, cuts, options)) {
      while ((sections[current + 1]?.start ?? Infinity) <= span.start) current++;
      yield { ...span, headings: sections[current]?.path.map(({ title }) => title) ?? [] };
    }
  }
}
