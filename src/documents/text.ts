import { scanBlocks } from './chunks/scan.ts';
import { BlockJoiner, codeBlock } from './markdown/blocks.ts';
import { escapeLineStarts, escapeText, PAGE_BREAK } from './markdown/inline.ts';
import type { Draft } from './store.ts';

export const withUnixLines = (text: string) => text.replace(/\r\n?/g, '\n');

/** Printers and `pdftotext` end every page with a form feed, the last one too. */
function pagesOf(text: string): string[] {
  const pages = withUnixLines(text).split(PAGE_BREAK);
  return pages.length > 1 && pages.at(-1)?.trim() === '' ? pages.slice(0, -1) : pages;
}

function* paragraphsOf(page: string): Generator<string[]> {
  let lines: string[] = [];
  for (const line of [...page.split('\n'), '']) {
    if (line.trim() !== '') {
      lines.push(line.trimEnd());
    } else if (lines.length > 0) {
      yield lines;
      lines = [];
    }
  }
}

/** Lines stay lines, and nothing in them becomes markup. */
export function convertText(text: string): Draft {
  function* markdown() {
    const joiner = new BlockJoiner();
    for (const [index, page] of pagesOf(text).entries()) {
      if (index > 0) joiner.pageBreak();
      for (const lines of paragraphsOf(page)) {
        // Markdown would close up what is aligned with spaces.
        const isAligned = lines.length > 1 && lines.every((line) => /\t| {3}/.test(line));
        yield joiner.block(
          isAligned
            ? codeBlock(lines.join('\n'))
            : escapeLineStarts(escapeText(lines.join('  \n').trimStart())),
        );
      }
    }
    yield joiner.end();
  }
  return { markdown: markdown(), isPaged: text.includes(PAGE_BREAK) };
}

export function firstHeading(markdown: string): string | undefined {
  for (const block of scanBlocks(markdown)) if (block.kind === 'heading') return block.title;
  return undefined;
}

export function convertMarkdown(text: string): Draft {
  const markdown = withUnixLines(text);
  return { markdown: [markdown], title: firstHeading(markdown) };
}
