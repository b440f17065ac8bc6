import fc from 'fast-check';
import markdownIt from 'markdown-it';
import { expect, it } from 'vitest';
import { convertText } from '../text.ts';
import { heading, paragraph, table } from './blocks.ts';
import { inline } from './inline.ts';

const reader = markdownIt({ html: true });
const tokensOf = (markdown) =>
  reader.parse(markdown.replaceAll('\f', ''), {}).flatMap((token) => token.children ?? token);
const squeezed = (text) => text.replace(/\s/g, '');
/** What a reader of the Markdown sees, but for white space. */
const seen = (markdown) =>
  squeezed(
    tokensOf(markdown)
      .filter(({ type }) => /^(text|code_inline|fence)$/.test(type))
      .map(({ content }) => content)
      .join(''),
  );

const signs = [
  ...'ab1  \n\n\f\\`*_~[]()<>!#&;:|-+=.^"',
  '&amp;',
  '<b>',
  '](x)',
  '1. ',
  '---',
  '    ',
];
const text = fc.string({ unit: fc.constantFrom(...signs), maxLength: 12 });
const check = (property) =>
  fc.assert(property, { seed: 4, numRuns: Number(process.env.RUNS ?? 1000) });

it('any plain text reads back as itself, with no markup', () => {
  check(
    fc.property(
      fc.array(text).map((parts) => parts.join('')),
      (source) => {
        const markdown = [...convertText(source).markdown].join('');
        expect(seen(markdown)).toBe(squeezed(source));
        expect(
          tokensOf(markdown).filter(({ type }) => !/^(paragraph_|text|hardbreak|fence)/.test(type)),
        ).toEqual([]);
      },
    ),
  );
});

it('any styled text reads back as itself, in a paragraph, a heading and a cell', () => {
  const flag = fc.constant(true);
  const look = {
    bold: flag,
    italic: flag,
    struck: flag,
    code: flag,
    link: fc.constant('https://example.com/(a)'),
  };
  const runs = fc.array(fc.record({ text, ...look }, { requiredKeys: ['text'] }), { maxLength: 4 });
  const place = fc.constantFrom(
    paragraph,
    (line) => heading(2, line),
    (line) => table([[line]]),
  );
  check(
    fc.property(runs, place, (given, put) => {
      expect(seen(put(inline(given)))).toBe(squeezed(given.map((run) => run.text).join('')));
    }),
  );
});
