import { describe, expect, it } from 'vitest';
import { stepBench } from '../testing/bench.ts';
import { htmlSteps } from './index.ts';

const { run, rows, file, context } = stepBench(htmlSteps, { now: () => 0 });

const SHOP = `<meta charset="windows-1252"><base href="/shop/"><h1> Caf\xe9
  <b>&amp; co</b><script>x()</script></h1>
<ul><li data-id="007"><a href="tea?a=1&amp;b=2">Tea</a><p>hot<br>green</p><li><img src="/m.png"></ul>`;

it('extracts text, links, attributes and HTML, from one match or all', async () => {
  const fields = [
    { name: 'title', selector: 'h1' },
    { name: 'links', selector: 'li', take: 'link', all: true },
    { name: 'id', selector: 'li', take: 'attribute', attribute: 'DATA-ID' },
    { name: 'html', selector: 'p', take: 'html' },
    { name: 'script', selector: 'script' },
    { name: 'none', selector: '.none' },
  ];
  const source = await file('a.html', Buffer.from(SHOP, 'latin1'));
  expect(await run('/html/extract', { source, fields, baseUrl: 'https://a.test/x/y' })).toEqual({
    title: 'Café & co',
    links: ['https://a.test/shop/tea?a=1&b=2', 'https://a.test/m.png'],
    id: '007',
    html: 'hot<br>green',
    script: 'x()',
    none: null,
  });
  expect(context.logged).toContain('Nothing was found for "none".');
});

it('keeps the fields of each item together', async () => {
  const fields = [{ name: 'name', selector: '> a' }, { name: 'all' }];
  expect(await rows('/html/items', { source: SHOP, selector: 'li', fields })).toEqual([
    { name: 'Tea', all: 'Tea\nhot\ngreen' },
    { name: null, all: '' },
  ]);
});

it('takes a selector that was copied from a browser, and explains a wrong one', async () => {
  const pick = (selector, source = '<table><tr><td>a<tr><td>b</table>') =>
    run('/html/extract', { source, fields: [{ name: 'x', selector }] });
  expect(await pick('table > tbody > tr:nth-child(2) > td')).toEqual({ x: 'b' });
  await expect(pick('//td')).rejects.toThrow('The selector of "x" is not a CSS selector');
  await expect(pick('td', 'https://a.test/')).rejects.toThrow('is an address');
});

it('limits the depth of a page, and the time of a selector', async () => {
  let time = 0;
  const { run } = stepBench(htmlSteps, { now: () => (time += 1000) });
  const fields = [{ name: 'x', selector: 'p div div div div div div' }];
  const nested = (depth) => run('/html/extract', { source: '<div>'.repeat(depth), fields });
  await expect(nested(400)).rejects.toThrow('time limit of 10s');
  await expect(nested(501)).rejects.toThrow('more than 500 deep');
});

describe('a table', () => {
  const table = (inner, more = {}) =>
    rows('/html/table', { source: `<table>${inner}</table>`, ...more });

  it('fills in merged cells, and joins the rows of its header', async () => {
    const html = `<tr><th colspan=3>Title<tr><th rowspan=2>Id<th colspan=2>Sales<tr><th>Q1<th>Q2
      <tr><td rowspan=2>007<td>1<td>&nbsp;<tr><td colspan=2>3`;
    expect(await table(html)).toEqual([
      { Id: '007', 'Sales Q1': '1', 'Sales Q2': null },
      { Id: '007', 'Sales Q1': '3', 'Sales Q2': '3' },
    ]);
  });

  it('puts the foot last, and names empty and repeated columns', async () => {
    const html = '<thead><tr><td>a<td>a</thead><tfoot><tr><td>9</tfoot><tbody><tr><td>1<td>2<td>3';
    expect(await table(html)).toEqual([
      { a: '1', a_2: '2', column_3: '3' },
      { a: '9', a_2: null, column_3: null },
    ]);
  });

  it('loses no row of a table whose headings stand at the side', async () => {
    expect(await table('<tr><th>a<td>1<tr><th>b<td>2')).toHaveLength(2);
    expect(await table('<tr><td>a<tr><td>b')).toEqual([{ a: 'b' }]);
    expect(await table('<tr><td>a<tr><td>b', { headerRows: 0 })).toHaveLength(2);
  });

  it.each([
    '<form><tr><th>a<th>b<tr><td>1<td>2</form>',
    '<tr><th>a</th><th>b</th></tr><tr><form><td>1</td><td>2</td></form></tr>',
    '<thead><th>a</th><th>b</th></thead><tr><td>1<td>2',
    '<thead><tr><th>a<th>b<tbody><tr><td>1<td>2',
    '<caption>c<colgroup><col><tr><td><b>a<td>b<tr><td><p>1<td><font>2',
  ])('reads %s as a browser does', async (html) => {
    expect(await table(html)).toEqual([{ a: '1', b: '2' }]);
  });

  it('asks which of several is meant', async () => {
    const html = '<tr><th>a<tr><td>1</table><table><tr><th>b<tr><td>2';
    await expect(table(html)).rejects.toThrow('1 starts "a", 2 starts "b"');
    expect(await table(html, { number: 2 })).toEqual([{ b: '2' }]);
  });

  it('refuses merged cells that stand for more than a table may hold', async () => {
    await expect(table(`<tr>${'<td colspan=1000>x'.repeat(21)}`)).rejects.toThrow('20,000 columns');
  });
});
