import { describe, expect, it } from 'vitest';
import {
  cell,
  docxOf,
  listed,
  p,
  PAGE,
  RENDERED,
  run,
  styled,
  tbl,
} from '../../documents/testing/docx.ts';
import { convert, markdownOf } from './testing/documents.ts';

const body = (...blocks) => markdownOf(docxOf(blocks));
const pagesOf = async (...blocks) => (await convert(docxOf(blocks))).pages;

it('knows styles by their names and by what they are based on', async () => {
  const blocks = [
    p('Plan', styled('berschrift1')),
    p('Aims', styled('Eigen')),
    p('Be brief.', styled('Zitat')),
    p('if (a)', styled('Quelltext')),
    p('  go();', styled('Quelltext')),
    p('# No heading', styled('Kreis')),
  ];
  expect(await convert(docxOf(blocks))).toMatchObject({
    markdown: '# Plan\n\n## Aims\n\n> Be brief.\n\n```\nif (a)\n  go();\n```\n\n\\# No heading\n',
    title: 'Plan',
    pageCount: null,
  });
});

it('joins the runs that Word cuts a word into', async () => {
  const runs = [
    run('Ve', '<w:b/>'),
    run('ry ', '<w:b/>'),
    run('big: 10', '<w:b w:val="0"/>'),
    run('6', '<w:vertAlign w:val="superscript"/>'),
  ];
  expect(await body(p(runs.join('')))).toBe('**Very** big: 10⁶');
});

it('counts lists as Word shows them', async () => {
  const items = [
    p('Terms', styled('berschrift1') + listed(3)),
    p('Price', listed(3, 1)),
    p('One', listed(2)),
    p('Part', listed(2, 1)),
    p('Between'),
    p('Two', listed(2)),
    p('Dot', listed(1, 1)),
    p('Between'),
    p('Anew', listed(4)),
  ];
  expect(await body(...items)).toBe(
    '# Article I Terms\n\n- I.1 Price\n1. One\n   - (a) Part\n\nBetween\n\n2. Two\n   - Dot\n\nBetween\n\n1. Anew',
  );
});

it('keeps merged cells in their columns', async () => {
  const rows = [
    [cell('Sales', '<w:gridSpan w:val="2"/>'), 'Sum'],
    [cell('North', '<w:vMerge w:val="restart"/>'), 'a|b', '1'],
    [cell('', '<w:vMerge/>'), 'c', '2'],
  ];
  expect(await body(tbl(rows))).toBe(
    '| Sales |  | Sum |\n| --- | --- | --- |\n| North | a\\|b | 1 |\n| North | c | 2 |',
  );
});

it('keeps links that are safe, and puts a footnote after its paragraph', async () => {
  const link = (id) => `<w:hyperlink r:id="${id}">${run(id)}</w:hyperlink>`;
  const field = [
    '<w:fldChar w:fldCharType="begin"/>',
    '<w:instrText>HYPERLINK "https://example.org/"</w:instrText>',
    '<w:t>field</w:t>',
    '<w:fldChar w:fldCharType="end"/>',
  ];
  const blocks = [
    p(`${link('good')}${run(' ')}${link('bad')}<w:r><w:footnoteReference w:id="2"/></w:r>`),
    p(field.map((inner) => `<w:r>${inner}</w:r>`).join('') + run(' ends')),
  ];
  const links = { good: 'https://example.com/a b', bad: 'javascript:alert(1)' };
  expect(await markdownOf(docxOf(blocks, { links, notes: ['A note.'] }))).toBe(
    '[good](https://example.com/a%20b) bad[^1]\n\n[^1]: A note.\n\n[field](https://example.org/) ends',
  );
});

it('reads tracked changes as accepted, text boxes once, and no hidden text', async () => {
  const box = `<w:txbxContent>${p('Boxed')}</w:txbxContent>`;
  const changed = `<w:del>${run('old')}</w:del><w:ins>${run('new')}</w:ins>${run('hidden', '<w:vanish/>')}`;
  const drawn = `<w:r><mc:AlternateContent><mc:Choice>${box}</mc:Choice><mc:Fallback>${box}</mc:Fallback></mc:AlternateContent></w:r>`;
  expect(await body(`<w:sdt><w:sdtContent>${p(changed + drawn)}</w:sdtContent></w:sdt>`)).toBe(
    'new\n\nBoxed',
  );
});

describe('pages', () => {
  const section = (type) => `<w:sectPr><w:type w:val="${type}"/></w:sectPr>`;

  it('begin once at a break that Word marks twice', async () => {
    const second = p(RENDERED + run('Two'), styled('berschrift1'));
    expect(
      await pagesOf(p('One'), p(PAGE), second, p(run('Still ') + RENDERED + run('three'))),
    ).toEqual(['One', '# Two\n\nStill', 'three']);
  });

  it('may be blank', async () => {
    expect(
      await pagesOf(p(run('One') + PAGE + PAGE + run('Three')), p('Four', '<w:pageBreakBefore/>')),
    ).toEqual(['One', '', 'Three', 'Four']);
  });

  it('begin with a section, unless it is continuous', async () => {
    const blocks = [
      p('A', section('nextPage')),
      p('B', section('continuous')),
      p('C', section('nextPage')),
      p(RENDERED + run('D')),
      section('nextPage'),
    ];
    expect(await pagesOf(...blocks)).toEqual(['A\n\nB', 'C', 'D']);
  });

  it('begin once in a row whose every cell has the break', async () => {
    const pages = await pagesOf(
      tbl([
        ['a', 'b'],
        [RENDERED + run('c'), RENDERED + run('d')],
      ]),
    );
    expect(pages).toEqual(['| a | b |\n| --- | --- |', '| c | d |']);
  });
});

it.each([
  ['only pictures', () => docxOf([p('<w:r><a:blip/></w:r>')]), /has no text.*docling/],
  ['broken XML', () => docxOf(['<w:p>']), /damaged Word file \(word\/document.xml: 1:\d+/],
  ['an entity of its own', () => docxOf([p('<w:r><w:t>&bomb;</w:t></w:r>')]), /damaged Word file/],
  [
    'its end missing',
    async () => (await docxOf([p('a')])).subarray(0, 500),
    /damaged or incomplete/,
  ],
  ['endless nesting', () => docxOf(['<w:sdt>'.repeat(600)]), /more than 500 deep/],
])('refuses a file with %s', async (_, make, message) => {
  await expect(convert(make())).rejects.toThrow(message);
});
