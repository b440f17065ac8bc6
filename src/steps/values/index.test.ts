import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { store } from '../../tables/testing/tables.ts';
import { stepBench } from '../testing/bench.ts';
import { valueSteps } from './index.ts';

const { run, context, file, text } = stepBench(valueSteps, {
  now: () => 0,
  timeZone: 'Europe/Warsaw',
});

describe('set', () => {
  const set = (data, fields, more = {}) =>
    run('/data/set', { data, fields: fields.map(([name, value]) => ({ name, value })), ...more });

  it('builds nested fields and keeps the rest', async () => {
    const fields = [['a.b[0].c', 1], ['Weight [kg]', 2], ['x.y', 3], ['["p.q"]']];
    expect(await set({ id: 7, 'x.y': 0 }, fields)).toEqual({
      ...{ id: 7, 'x.y': 3, a: { b: [{ c: 1 }] }, 'Weight [kg]': 2, 'p.q': null },
    });
  });

  it('removes and keeps by where fields were at the start, in each item of a list', async () => {
    const data = [{ l: [0, 1, 2], a: { b: 1, c: 2 }, z: 1 }];
    const edits = { remove: ['l[0]', 'l[1]', 'absent.x'], keep: ['l', 'a.c'] };
    expect(await set(data, [['n', 1]], edits)).toEqual([{ l: [2], a: { c: 2 }, n: 1 }]);
  });

  it('says in its log that no item has a field to remove', async () => {
    await set([{ password: 1 }, { pin: 2 }], [], { remove: ['pin', 'pasword'] });
    expect(context.logged.at(-1)).toBe('There is no "pasword" to remove. Did you mean "password"?');
  });

  it('takes __proto__ for an ordinary name', async () => {
    expect(JSON.stringify(await set(null, [['__proto__.a', 1]]))).toBe('{"__proto__":{"a":1}}');
    expect({}.a).toBeUndefined();
  });

  it('refuses to overwrite a value on the way, or to leave holes in a list', async () => {
    await expect(set({ a: 'x' }, [['a.b', 1]])).rejects.toThrow('since "a" is text');
    await expect(set({}, [['a[999999999]', 1]])).rejects.toThrow('a list of 0 items');
    await expect(set([{}, 3], [])).rejects.toThrow('Item 2 of "data" must be an object');
  });
});

describe('template', () => {
  const fill = (template, data = {}, more = {}) =>
    run('/text/template', { template, data, ...more });

  it("loops over a table's rows, and leaves no line for a tag", async () => {
    const rows = await store([{ 'Full name': 'Ann', sum: 1234.5 }, { 'Full name': 'Bo' }], context);
    const template = [
      '{{ rows.rowCount }} on {{ "2026-10-06T10:00Z" | date: "d MMM HH:mm" }}',
      '{% for row in rows %}',
      '  {% if row.sum > 0 %}',
      '{{ row["Full name"] }}: {{ row.sum | number: 2, "de" }}',
      '  {% endif %}',
      '{% endfor %}',
      '{% raw %}',
      '{% if %}',
      '{% endraw %}',
    ];
    expect(await fill(template.join('\n'), { rows })).toBe(
      '2 on 6 Oct 12:00\nAnn: 1.234,50\n\n{% if %}\n',
    );
  });

  it.each([
    ['text', '<b>"A" & *b*\n{{ x }}'],
    ['html', '&lt;b&gt;&quot;A&quot; &amp; *b*\n{{ x }}'],
    ['xml', '&lt;b&gt;&quot;A&quot; &amp; *b*&#10;{{ x }}'],
    ['markdown', '\\<b\\>"A" \\& \\*b\\*<br>{{ x }}'],
    ['json', '<b>\\"A\\" & *b*\\n{{ x }}'],
  ])('keeps a value as text in %s', async (format, expected) => {
    expect(await fill('{{ data }}', '<b>"A" & *b*\n{{ x }}', { format })).toBe(expected);
  });

  it("makes a file, and escapes once, by the file's name", async () => {
    const template = '{{ a }} {{ a | escape }} {{ a | raw }} {{ l }}';
    const made = await fill(template, { a: '<', l: [1] }, { name: 'a.html' });
    expect([made.name, await text(made)]).toEqual(['a.html', '&lt; &lt; < [1]']);
  });

  it('can be cancelled in the middle of a loop', async () => {
    const { run, context } = stepBench(valueSteps, { now: () => 0 });
    const template = '{% for a in (1..5000) %}{% for b in (1..5000) %}{% endfor %}{% endfor %}';
    await run('/text/template', { template: '' });
    const running = run('/text/template', { template });
    setTimeout(() => context.controller.abort(new Error('Cancelled')));
    await expect(running).rejects.toThrow('Cancelled');
  });

  it('says in its log that a name in a condition is nowhere in the data', async () => {
    context.logged.length = 0;
    const template =
      '{% for a in l %}{% if a.payd or a.late %}x{% endif %}{% endfor %}{{ l | where: "late" | size }}';
    expect(await fill(template, { l: [{ paid: true }, { late: true }] })).toBe('x1');
    expect(context.logged).toEqual([
      '"payd" is nowhere in the data, so it counted as missing. Did you mean "paid"?',
    ]);
  });

  const sales = () =>
    store(
      [
        { 'Net sum': 0.1, 'Sold by': 'Ann', note: 'n/a' },
        { 'Net sum': 0.2, 'Sold by': 'Bo' },
        { 'Sold by': 'Bo' },
      ],
      context,
    );

  it.each([
    ['{{ data | sum: "Net sum" }}', '0.3'],
    ['{{ 1.1 | times: 3 }} {{ "1,5" | plus: 1 }} {{ 7 | divided_by: 2 | round }}', '3.3 2.5 4'],
    ['{{ data | where: "Sold by", "Bo" | map: "Net sum" | compact | join }}', '0.2'],
    ['{{ data | group_by: "Sold by" | map: "name" | join }}', 'Ann Bo'],
    ['{{ data | sort: "Sold by" | reverse | map: "Sold by" | first }}', 'Bo'],
  ])('works out %s', async (template, expected) => {
    expect(await fill(template, await sales())).toBe(expected);
  });

  it.each([
    ['{{ data | sum: "Net sun" }}', 'No item of the list has "Net sun". Did you mean "Net sum"?'],
    ['{{ data | sort: "nots" }}', 'No item of the list has "nots"'],
    ['{{ data | where: "nots" }}', 'No item of the list has "nots"'],
    ['{{ data | sum: "note" }}', '"n/a" is not a number'],
    ['{{ "9007199254740993" | plus: 1 }}', 'is not a number'],
    ['{{ "$5" | round }}', '"$5" is not a number'],
    ['{{ 1 | divided_by: 0 }}', 'divides by zero'],
    ['{{ data[0].Net sum }}', 'as in row["Net sum"]'],
    ['{{ 1 + 1 }}', 'Calculate with filters'],
    ['{% if data %}{% else if data %}{% endif %}', 'elsif'],
    ['{{#each data}}', '{% for row in rows %}'],
  ])('refuses %s over a table', async (template, message) => {
    await expect(fill(template, await sales())).rejects.toThrow(message);
  });

  it('allows for a name that may be absent', async () => {
    expect(await fill('{% if a %}x{% endif %}{{ a | default: "-" }}{{ n }}', { n: null })).toBe(
      '-',
    );
  });

  it.each([
    [
      '{% if u %}\n{{ u.nmae }}{% endif %}',
      'Line 2 of the template: The data has no "u.nmae". Did you mean "name"?',
    ],
    ['{{ u.constructor }}', 'has no "u.constructor"'],
    ['{% for a in u %}', 'not closed'],
    ['{% include "package.json" %}', 'Tag "include" not found'],
    ['{% for a in (1..2000000000) %}{% endfor %}', 'more than 32,000,000 characters'],
    [
      `{% for a in (1..400) %}${'x'.repeat(100_000)}{% endfor %}`,
      'more than 32,000,000 characters',
    ],
  ])('refuses template %#', async (template, message) => {
    await expect(fill(template, { u: { name: 'Ann' } })).rejects.toThrow(message);
  });
});

describe('hash', () => {
  const hash = (data, more = {}) => run('/data/hash', { data, ...more });

  it.each(['sha256', 'sha512', 'sha1', 'md5'])('agrees with Node on %s', async (algorithm) => {
    const content = 'é'.repeat(600_000);
    const node = (format) => createHash(algorithm).update(content).digest(format);
    expect(await hash(content, { algorithm })).toBe(node('hex'));
    expect(await hash(await file('a', content), { algorithm, format: 'base64' })).toBe(
      node('base64'),
    );
  });

  it("gives CRC32's check value", async () => {
    expect(await hash('123456789', { algorithm: 'crc32' })).toBe('cbf43926');
  });

  it('is the same for keys in any order, and for a table and its rows', async () => {
    const expected = await hash('[{"a":[1],"b":null}]');
    expect(await hash([{ b: null, a: [1] }])).toBe(expected);
    expect(await hash(await store([{ b: null, a: [1] }], context))).toBe(expected);
  });
});
