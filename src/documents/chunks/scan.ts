export interface Span {
  start: number;
  end: number;
}

/** What matters to chunking in Markdown. All else is text. */
export type Block =
  | (Span & { kind: 'heading'; level: number; title: string })
  /** `code` is followed by its own lines, each as a `row`. */
  | (Span & { kind: 'code' | 'row' });

const HEADING = /^ {0,3}(#{1,6})(?:[ \t]+(.*))?$/;
const UNDERLINE = /^ {0,3}(=+|-+)$/;
const FENCE = /^(?:[ \t>]|[-+*] |\d+[.)] ){0,100}(`{3,}(?=[^`]*$)|~{3,})/;
const TABLE_RULE = /^(?=.*\|)(?=.*-)[-|: \t>]+$/;
const NOT_A_PARAGRAPH = /^(?: {4}|\t| {0,3}(?:>|<|[-+*] |\d+[.)] |[-*_]{3}))/;

function* linesOf(markdown: string): Generator<Span & { text: string }> {
  for (let start = 0; start <= markdown.length;) {
    const next = markdown.indexOf('\n', start);
    const text = markdown.slice(start, next < 0 ? undefined : next).trimEnd();
    yield { start: start + text.length - text.trimStart().length, end: start + text.length, text };
    start = next < 0 ? Infinity : next + 1;
  }
}

/** A heading's words without their markup. */
function titleOf(markdown: string): string {
  return markdown
    .slice(0, 1000)
    .replace(/(?:^|\s)#+$/, '')
    .replace(/(?<!\\)!?\[((?:\\.|[^\]\\])*)\]\((?:\\.|[^)\\])*\)/g, '$1')
    .replace(
      /\\([!-/:-@[-`{-~])|(`+) ?(.+?) ?\2|(\*{1,3}|~~)(?=\S)(.+?)(?<!\\)\4/g,
      (_, escaped?: string, __?: string, code?: string, ___?: string, stressed?: string) =>
        escaped ?? code ?? titleOf(stressed ?? ''),
    )
    .trim()
    .toWellFormed();
}

/** Goes through the lines once. A full parser would hold many times the text. */
export function* scanBlocks(markdown: string): Generator<Block> {
  const frontMatter = /^---\r?\n\w+:[^]{0,10000}?\n---(?=\r?\n|$)/.exec(markdown)?.[0].length ?? 0;
  let code: { fence: string; lines: Span[] } | undefined;
  let previous: (Span & { text: string; isFirst: boolean }) | undefined;
  let inTable = false;

  function* endCode(lines: Span[]): Generator<Block> {
    yield { kind: 'code', start: lines[0]?.start ?? 0, end: lines.at(-1)?.end ?? 0 };
    for (const line of lines) yield { kind: 'row', ...line };
  }

  for (const { text, start, end } of linesOf(markdown)) {
    if (end <= frontMatter) continue;
    const above = previous;
    previous = undefined;
    const fence = FENCE.exec(text)?.[1];
    if (code) {
      if (text !== '') code.lines.push({ start, end });
      if (fence?.startsWith(code.fence) && text.replace(/^[\s>]+/, '') === fence) {
        yield* endCode(code.lines);
        code = undefined;
      }
      continue;
    }

    const [, hashes, words = ''] = HEADING.exec(text) ?? [];
    inTable &&= text !== '' && !fence && !hashes;
    if (fence) {
      code = { fence, lines: [{ start, end }] };
    } else if (hashes) {
      yield { kind: 'heading', start, end, level: hashes.length, title: titleOf(words) };
    } else if (inTable) {
      yield { kind: 'row', start, end };
    } else if (above && TABLE_RULE.test(text)) {
      inTable = true;
      yield { kind: 'row', start: above.start, end: above.end };
      yield { kind: 'row', start, end };
    } else if (above?.isFirst && UNDERLINE.test(text) && !NOT_A_PARAGRAPH.test(above.text)) {
      const level = text.includes('=') ? 1 : 2;
      yield { kind: 'heading', start: above.start, end, level, title: titleOf(above.text) };
    } else if (text !== '') {
      previous = { text, start, end, isFirst: !above };
    }
  }
  if (code) yield* endCode(code.lines);
}
