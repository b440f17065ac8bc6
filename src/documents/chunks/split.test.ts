import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { splitIntoChunks } from './split.ts';

function split(markdown, options = {}) {
  const chunks = splitIntoChunks(markdown, { size: 1000, overlap: 0, headingLevel: 6, ...options });
  return Array.from(chunks, (chunk) => ({
    ...chunk,
    text: markdown.slice(chunk.start, chunk.end),
  }));
}
const texts = (markdown, options) => split(markdown, options).map(({ text }) => text);

describe('headings', () => {
  const markdown =
    'Intro\n\n# A\n\n## **B** `c` [d](e) \\# ##\n\nb\n\n```\n# no\n```\n\nSecond\n------\n\nc\n\n# D\nd';

  it('each start a chunk, and give it their path', () => {
    expect(split(markdown).map(({ headings }) => headings)).toEqual([
      [],
      ['A', 'B c d #'],
      ['A', 'Second'],
      ['D'],
    ]);
  });

  it('start none below the chosen level', () => {
    expect(texts(markdown, { headingLevel: 1 })).toHaveLength(3);
    expect(texts(markdown, { headingLevel: 0 })).toEqual([markdown]);
  });

  it('are not seen in front matter', () => {
    expect(split('---\ntitle: A\n---\nb').map(({ headings }) => headings)).toEqual([[]]);
  });
});

it('ends a chunk at a paragraph, or else at a sentence', () => {
  expect(
    texts('One two three four.\n\nFive. Six seven eight nine. Ten eleven', { size: 30 }),
  ).toEqual(['One two three four.', 'Five. Six seven eight nine.', 'Ten eleven']);
  expect(texts('これは文です。次の文もあります。', { size: 12 })).toEqual([
    'これは文です。',
    '次の文もあります。',
  ]);
});

it('repeats whole words as the overlap, but not across a heading', () => {
  expect(texts('aa bb cc dd ee ff gg\n# H\nhh', { size: 14, overlap: 6 })).toEqual([
    'aa bb cc dd ee',
    'dd ee ff gg',
    '# H\nhh',
  ]);
});

it('splits code that is too long between its lines, with their indents', () => {
  expect(texts('```\nif (a) {\n  go(a, b);\n}\n```', { size: 17 })).toEqual([
    '```\nif (a) {',
    '  go(a, b);\n}\n```',
  ]);
});

it('cuts an overlong word between whole characters', () => {
  const family = '👩‍👩‍👧';
  expect(texts(family.repeat(3), { size: 20 })).toEqual([family.repeat(2), family]);
});

describe('any Markdown', () => {
  const word = fc.oneof(
    fc.stringMatching(/^[a-zé]{1,12}[.,]?$/),
    fc.nat(30).map((n) => '😀'.repeat(n + 1)),
  );
  const line = fc.array(word, { minLength: 1, maxLength: 9 }).map((words) => words.join(' '));
  const lines = fc.array(line, { minLength: 1, maxLength: 5 });
  /** Each with the parts of it that must stay whole if they fit. */
  const block = fc.oneof(
    lines.map((all) => ({ text: all.join('\n'), parts: [] })),
    fc
      .tuple(fc.integer({ min: 1, max: 6 }), line)
      .map(([level, title]) => ({ text: `${'#'.repeat(level)} ${title}`, parts: [] })),
    lines
      .map((all) => `\`\`\`\n${all.join('\n\n  ')}\n\`\`\``)
      .map((text) => ({ text, parts: [text] })),
    lines
      .map((all) => all.map((cell) => `| ${cell} |`))
      .map((parts) => ({ text: parts.toSpliced(1, 0, '| - |').join('\n'), parts })),
  );
  const noise = fc.string({
    unit: fc.constantFrom(...'a語。#`|-=\n\n\t \u0301\u200d😀'),
    size: 'large',
  });
  const options = fc
    .tuple(fc.integer({ min: 10, max: 200 }), fc.nat(50), fc.nat(6))
    .map(([size, share, headingLevel]) => ({
      size,
      overlap: Math.floor((size * share) / 100),
      headingLevel,
    }));
  const markdownOf = (blocks) => blocks.map(({ text }) => text).join('\n\n');
  const check = (property) => fc.assert(property, { seed: 4, numRuns: 300 });

  it('is all there, in order, in chunks within the size and the overlap', () => {
    const squeezed = (text) => text.replace(/\s/g, '');
    check(
      fc.property(fc.oneof(fc.array(block).map(markdownOf), noise), options, (markdown, given) => {
        let [end, fresh] = [0, ''];
        for (const chunk of split(markdown, given)) {
          expect(chunk.text.length).toBeLessThanOrEqual(given.size);
          expect(chunk.text.isWellFormed() && chunk.text.trim() !== '' && chunk.end > end).toBe(
            true,
          );
          expect(end - chunk.start).toBeLessThanOrEqual(given.overlap);
          fresh += chunk.text.slice(Math.max(0, end - chunk.start));
          end = chunk.end;
        }
        expect(squeezed(fresh)).toBe(squeezed(markdown));
      }),
    );
  });

  it('has no word, row or code block cut that fits', () => {
    check(
      fc.property(fc.array(block), options, (blocks, given) => {
        const markdown = markdownOf(blocks);
        const edges = split(markdown, given).flatMap(({ start, end }) => [start, end]);
        const spans = Array.from(markdown.matchAll(/\S+/g), ({ index, 0: text }) => [index, text]);
        let offset = 0;
        for (const { text, parts } of blocks) {
          for (const part of parts) spans.push([offset + text.indexOf(part), part]);
          offset += text.length + 2;
        }
        const isCut = ([start, { length }]) =>
          length <= given.size && edges.some((at) => at > start && at < start + length);
        expect(spans.filter(isCut)).toEqual([]);
      }),
    );
  });
});
