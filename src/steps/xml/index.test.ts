import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { store } from '../../tables/testing/tables.ts';
import { stepBench } from '../testing/bench.ts';
import { xmlSteps } from './index.ts';

// Files come seven bytes at a time.
const { run, rows, file, context, text } = stepBench(xmlSteps, {}, 7);
const parse = (source, more = {}) => run('/xml/parse', { source, ...more });
const build = async (data, more = {}) =>
  (await run('/xml/build', { data, compact: true, ...more })).replace(/^<\?.*?\?>/, '');

const ORDERS = `<orders>
  <order id="007"><to><name>Ann</name></to><line>a</line><line>b</line><sum unit="€">1.50</sum></order>
  <order><line><![CDATA[<c>]]> &amp; d</line><sum>2</sum></order>
  <order/>
</orders>`;

describe('reading', () => {
  it('gives all elements at one path the same shape, and keeps values as text', async () => {
    expect((await parse(ORDERS)).orders.order).toEqual([
      {
        '@id': '007',
        to: { name: 'Ann' },
        line: ['a', 'b'],
        sum: { '@unit': '€', '#text': '1.50' },
      },
      { line: ['<c> & d'], sum: { '#text': '2' } },
      { line: [] },
    ]);
    expect(await parse('<a><b> 1 </b></a>', { lists: ['b'], trim: true })).toEqual({
      a: { b: ['1'] },
    });
  });

  it('keeps mixed content in its order, and writes it back', async () => {
    const xml = '<p>Hi <b>you <i>two</i></b> <b>!</b></p>';
    const data = await parse(xml);
    expect(data.p['#text']).toBe('Hi you two !');
    expect(await build(data)).toBe(xml);
  });

  it('keeps or drops prefixes', async () => {
    const xml = '<s:a xmlns:s="u" s:id="1" id="2" s:n="3"><s:b/></s:a>';
    expect(await build(await parse(xml))).toBe(xml);
    expect(await parse(xml, { dropPrefixes: true })).toEqual({
      a: { '@s:id': '1', '@id': '2', '@n': '3', b: '' },
    });
  });

  it('takes __proto__ for an ordinary name', async () => {
    const data = await parse('<__proto__><__proto__>1</__proto__></__proto__>');
    expect(JSON.stringify(data)).toBe('{"__proto__":{"__proto__":"1"}}');
  });

  it.each([
    ['ISO-8859-1', (xml) => Buffer.from(xml.replace('€', '\x80'), 'latin1')],
    ['ISO-8859-1', (xml) => xml],
    ['UTF-16', (xml) => Buffer.from(`\ufeff${xml}`, 'utf16le')],
    ['UTF-16', (xml) => Buffer.from(xml, 'utf16le').swap16()],
    ['utf-16', (xml) => `\ufeff\r\n${xml}`],
  ])('reads a file that declares %s (%#)', async (declared, save) => {
    const xml = `<?xml version="1.0" encoding="${declared}"?><a>Müller €</a>`;
    expect(await parse(await file('a.xml', save(xml)))).toEqual({ a: 'Müller €' });
  });

  it("expands the document's own entities", async () => {
    const doctype = '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY c "&#169;"><!ENTITY d "&c; A&amp;B">]>';
    expect(await parse(`${doctype}<a>&d;</a>`)).toEqual({ a: '© A&B' });
  });

  const laughs = Array.from(
    { length: 9 },
    (_, n) => `<!ENTITY e${n} "${`&e${n + 1};`.repeat(9)}">`,
  );
  it.each([
    ['\n<a>\n<b></a>', 'Line 3, column 7 of the XML: This tag does not close the <b> of line 3.'],
    ['<a>\n<b>', 'ends inside the <b> of line 2'],
    ['<a>&nbsp;</a>', '&nbsp; is not declared'],
    ['<a>R & D; x</a>', 'Write it as &amp;'],
    ['<a/><a/>', 'A second root'],
    ['{"a": 1}', 'Is it XML?'],
    ['', 'There is no element'],
    ['<!DOCTYPE a [<!ENTITY e SYSTEM "other.xml">]><a>&e;</a>', 'never read'],
    ['<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>', 'refer to themselves'],
    [
      `<!DOCTYPE a [${laughs.join('')}<!ENTITY e9 "${'ha'.repeat(50)}">]><a>&e0;</a>`,
      'add more than',
    ],
    ['<a>'.repeat(101), 'nested more than 100 deep'],
  ])('refuses document %#', async (xml, message) => {
    await expect(parse(xml)).rejects.toThrow(message);
  });
});

describe('a table', () => {
  const table = (source, element?) => rows('/xml/table', { source, element });

  it('has a row for each repeated element, and a column for all that any of them has', async () => {
    expect(await table(await file('a.xml', ORDERS))).toEqual([
      { '@id': '007', 'to.name': 'Ann', line: ['a', 'b'], sum: '1.50', 'sum.@unit': '€' },
      { '@id': null, 'to.name': null, line: ['<c> & d'], sum: '2', 'sum.@unit': null },
      { '@id': null, 'to.name': null, line: [], sum: null, 'sum.@unit': null },
    ]);
  });

  it('finds its element under any parent and prefix, but not inside itself', async () => {
    const xml = '<r><x><n:i a="1"/></x><y><i><i>2</i></i></y></r>';
    expect(await table(xml, 'i')).toEqual([
      { '@a': '1', i: null },
      { '@a': null, i: '2' },
    ]);
    expect(await table(xml, '/r/x/i')).toEqual([{ '@a': '1' }]);
  });

  it('is empty for an empty export, and does not guess', async () => {
    expect(await table('<orders/>', 'order')).toEqual([]);
    await expect(table(ORDERS, 'oder')).rejects.toThrow('Did you mean "order"?');
    await expect(table('<r><a/><a/><b/><b/></r>')).rejects.toThrow('r/a (2), r/b (2)');
  });
});

describe('writing', () => {
  it('reads back whatever it wrote', async () => {
    const value = fc.string({ unit: fc.constantFrom(...'<>&"\' \t\r\n0é😀', ']]>', '&amp;') });
    const item = fc.record({ '@a': value, b: value, c: fc.array(value, { minLength: 1 }) });
    await fc.assert(
      fc.asyncProperty(fc.array(item, { minLength: 1 }), fc.boolean(), async (item, compact) => {
        const data = { root: { item } };
        const xml = await run('/xml/build', { data, compact });
        expect(await parse(xml, { lists: ['item', 'c'] })).toEqual(data);
      }),
      { seed: 4, numRuns: 50 },
    );
  });

  it('streams a table into a file', async () => {
    const data = await store([{ '@id': 1, 'Due date': null, '2nd': true }], context);
    const made = await run('/xml/build', {
      data,
      root: 'all',
      item: 'one',
      name: 'a.xml',
      fixNames: true,
    });
    expect((await text(made)).split('\n').slice(1)).toEqual([
      ...[
        '<all>',
        '  <one id="1">',
        '    <Due_date/>',
        '    <_2nd>true</_2nd>',
        '  </one>',
        '</all>',
        '',
      ],
    ]);
  });

  it.each([
    [[{ 'a b': 1 }], '"a b" is not a valid XML name'],
    [{ a: { '@x="1" y': 1 } }, 'is not a valid XML name'],
    [{ 's:a': 1 }, 'Add a field "@xmlns:s"'],
    [{ a: { b: 'x\0' } }, '"data.a.b" holds the character U+0000'],
    [{ a: { '@b': [] } }, '"data.a.@b" must be text or a number'],
  ])('refuses %j', async (data, message) => {
    await expect(build(data)).rejects.toThrow(message);
  });
});
