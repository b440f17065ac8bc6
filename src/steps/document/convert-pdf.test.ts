import { describe, expect, it } from 'vitest';
import { chapters, dot, grid, lines, pdfOf, scan, text } from '../../documents/testing/pdf.ts';
import { convert, markdownOf } from './testing/documents.ts';

const page = (...commands) => markdownOf(pdfOf([commands]));
const BODY = 'Here is a line of ordinary text, so that its size is the usual one.';

describe('headings', () => {
  it('have one level for one size on every page, and bold comes last', async () => {
    const pdf = pdfOf([
      [
        text('Handbook', 72, 150, { size: 24 }),
        text('Leave', 72, 190, { size: 16 }),
        text(BODY, 72, 220),
      ],
      [
        text('Travel', 72, 150, { size: 16 }),
        text('Trains', 72, 180, { font: 'bold' }),
        text(BODY, 72, 192),
      ],
    ]);
    expect(await convert(pdf, { name: 'book.pdf' })).toMatchObject({
      name: 'book.md',
      title: 'Handbook',
      pageCount: 2,
      pages: [`# Handbook\n\n## Leave\n\n${BODY}`, `## Travel\n\n### Trains\n\n${BODY}`],
    });
  });

  it('are found by a bookmark where they look like text', async () => {
    const pdf = pdfOf([lines(['2. Scope', BODY], 72, 150)], { bookmarks: [['Scope', 1]] });
    expect(await markdownOf(pdf)).toBe(`# 2. Scope\n\n${BODY}`);
  });

  it('go deeper with their numbers', async () => {
    const parts = ['1 Terms', '1.1 Prices'].map((title, at) => [
      text(title, 72, 150 + at * 60, { size: 14 }),
      text(BODY, 72, 175 + at * 60),
    ]);
    expect((await page(...parts)).match(/^#.*/gm)).toEqual(['# 1 Terms', '## 1.1 Prices']);
  });
});

describe('paragraphs', () => {
  it('have their lines rejoined, with hyphens kept only where the document has them', async () => {
    const set = [
      'A long-term plan is the ﬁrst thing that we ask of every depart-',
      'ment, and all who work there are meant to think in the long-',
      'term way.',
    ];
    expect(await page(lines(set, 72, 150), lines(['Acme Ltd', '12 High Street'], 72, 210))).toBe(
      'A long-term plan is the first thing that we ask of every department, and all who work there are meant to think in the long-term way.\n\nAcme Ltd  \n12 High Street',
    );
  });

  it('run on over a page, which is still known to begin there', async () => {
    const { markdown, pages } = await convert(
      pdfOf([
        [text('The first page ends before this sentence', 72, 600)],
        [text('has come to its end.', 72, 150)],
      ]),
    );
    expect(markdown).toBe('The first page ends before this sentence has come to its end.\n');
    expect(pages[1]).toBe('has come to its end.');
  });

  it('keep what looks like markup as text', async () => {
    expect(await page(text('# <b>x</b> *y*', 72, 150))).toBe('\\# \\<b>x\\</b> \\*y\\*');
  });

  it('show a raised number as a power', async () => {
    expect(await page(text('About 10', 72, 150), text('3', 112.5, 146, { size: 7 }))).toBe(
      'About 10³',
    );
  });
});

it('nests lists, whether their bullets are letters or shapes', async () => {
  const items = [
    text('• Fruit', 72, 150),
    dot(92, 162),
    text('Pears', 102, 162),
    text('2.', 72, 174),
    text('Bread', 92, 174),
  ];
  expect(await page(...items)).toBe('- Fruit\n  - Pears\n2. Bread');
});

it('keeps the indents of code', async () => {
  const code = [
    text('if (a) {', 72, 180, { font: 'mono' }),
    text('go();', 84, 192, { font: 'mono' }),
  ];
  expect(await page(text(BODY, 72, 150), code)).toBe(
    `${BODY}\n\n\`\`\`\nif (a) {\n  go();\n\`\`\``,
  );
});

describe('two columns', () => {
  const left = [
    'The left column comes first and it',
    'goes on for a number of lines until',
    'it has to hand over to the other one',
  ];
  const right = [
    'which takes up the same sentence',
    'and brings it along as far as it can',
    'before it comes to a proper stop.',
  ];
  const [first, second] = [lines(left, 72, 200), lines(right, 320, 200)];

  it.each([
    ['one after the other', [...first, ...second]],
    ['right first', [...second, ...first]],
    ['line by line', first.flatMap((line, at) => [line, second[at]])],
  ])('are read in order when drawn %s', async (_, drawn) => {
    const title = text('A title that reaches across both columns', 150, 150, { size: 18 });
    expect(await page(title, drawn)).toBe(
      `# A title that reaches across both columns\n\n${[...left, ...right].join(' ')}`,
    );
  });
});

describe('a table', () => {
  const header = ['Item', 'Note', 'Price'];
  const columns = [72, 200, 400];

  it('keeps empty and wrapped cells in their columns', async () => {
    const rows = [header, ['Pen', '', '1.50'], ['Ink', 'Blue | black,', '12.00']];
    expect(await page(grid(rows, columns, 150), text('in a jar', 200, 198))).toBe(
      '| Item | Note | Price |\n| --- | --- | --- |\n| Pen |  | 1.50 |\n| Ink | Blue \\| black, in a jar | 12.00 |',
    );
  });

  it('goes on over pages with its header once, and loses no row as a running header', async () => {
    const sheets = [1, 2, 3].map((n) =>
      grid([header, ['Pen', 'Red', `${n}`], ['Ink', 'Red', `${n}`]], columns, 50),
    );
    const { markdown, pages } = await convert(pdfOf(sheets));
    expect(markdown.match(/Item/g)).toHaveLength(1);
    expect(pages[2]).toBe('| Pen | Red | 3 |\n| Ink | Red | 3 |');
  });
});

describe('running lines', () => {
  it('are left out, with page numbers and watermarks', async () => {
    const sheets = chapters(3).map((commands, at) => [
      text('Acme, confidential', 72, 40),
      ...commands,
      text('DRAFT', 200, 500, { size: 60, angle: 45 }),
      text(`Page ${at + 1} of 3`, 280, 760),
    ]);
    expect(await markdownOf(pdfOf(sheets))).toBe(await markdownOf(pdfOf(chapters(3))));
  });

  it('are not taken for numbered text at the top of each page', async () => {
    const sheets = [1, 2, 3].map((n) => [text(`Question ${n}`, 72, 80), text(BODY, 72, 130)]);
    expect((await markdownOf(pdfOf(sheets))).match(/Question \d/g)).toHaveLength(3);
  });
});

it.each([90, 180, 270])('reads text that is turned by %i degrees', async (angle) => {
  const [x, y] = { 90: [30, 0], 180: [0, -30], 270: [-30, 0] }[angle];
  const turned = [
    text('Second.', 300 + x, 400 + y, { angle }),
    text('First.', 300, 400, { angle }),
  ];
  expect(await markdownOf(pdfOf([turned], { rotate: angle }))).toBe('First.\n\nSecond.');
});

it('reads what was typed into a form', async () => {
  expect(
    await markdownOf(pdfOf([[text('Name:', 72, 150)]], { fields: [['Ann Lee', 120, 150]] })),
  ).toBe('Name: Ann Lee');
});

describe('Japanese in a font without Unicode', () => {
  const set = ['これは日本語の文章であり、行の終わりで', '切れても続きます。'];
  const sheet = lines(set, 72, 150, { font: 'japanese' });

  it('is read through the bundled maps, with no space between its lines', async () => {
    expect(await markdownOf(pdfOf([sheet]))).toBe(set.join(''));
  });

  it('is reported as unread if its map is not bundled', async () => {
    const pdf = pdfOf([[...sheet, text(BODY, 72, 300)]], { encoding: 'NWP-H' });
    expect((await convert(pdf)).unreadPages).toEqual([1]);
  });
});

describe('scans', () => {
  it('fail with the way to OCR, also under a stamp', async () => {
    const stamped = [scan, text('Scanned with an app', 400, 770)];
    for (const sheets of [[[scan]], [stamped, stamped]]) {
      await expect(convert(pdfOf(sheets))).rejects.toThrow(/has no text.*\/document\/docling/);
    }
  });

  it('among other pages are listed, and blank pages are not', async () => {
    const { unreadPages, pages } = await convert(
      pdfOf([[scan], [], [scan, text(BODY, 72, 150)], [scan]]),
    );
    expect(unreadPages).toEqual([1, 4]);
    expect(pages).toEqual(['', '', BODY, '']);
  });
});

describe('a password', () => {
  const locked = pdfOf(chapters(1), { password: 'sesame' });

  it('opens the file', async () => {
    expect(await markdownOf(locked, { password: 'sesame' })).toContain('# Topic 1');
  });

  it('is asked for if it is missing or wrong', async () => {
    await expect(convert(locked)).rejects.toThrow('needs a password, and none was given');
    await expect(convert(locked, { password: 'no' })).rejects.toThrow('the one given is wrong');
  });
});

describe('a damaged file', () => {
  const whole = pdfOf(chapters(2)).toString('latin1');

  it('is read if only its index is wrong', async () => {
    const shifted = Buffer.from(
      `junk\n${whole.replace(/startxref\n\d+/, 'startxref\n7')}`,
      'latin1',
    );
    expect((await convert(shifted)).pages[1]).toContain('# Topic 2');
  });

  it('is named as damaged if it is cut short', async () => {
    await expect(convert(whole.slice(0, 200), { name: 'a.pdf' })).rejects.toThrow(
      '"a.pdf" is a damaged PDF',
    );
  });

  it('gives its other pages, and names the one that cannot be unpacked', async () => {
    const broken = whole.replace('<<  /Length', '<< /Filter /FlateDecode /Length');
    const { pages, journal } = await convert(Buffer.from(broken, 'latin1'));
    expect(pages[1]).toContain('# Topic 2');
    expect(journal).toContain('Nothing is on page 1.');
  });
});
